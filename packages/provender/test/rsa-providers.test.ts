import crypto from 'node:crypto';
import { der } from '@provender/asn1';
import { defineProvider } from '@provender/core/provider';
import { defineRsaCipher, defineRsaKem, defineRsaKeys, defineRsaSignatures } from '@provender/rules/rsa';
import { createLibCtx, Key, Signature, Store } from 'provender';
import { beforeEach, describe, expect, test } from 'vitest';
import { codeOf, seeded, utf8 } from '../../../tools/src/testing/data.js';

const { RSA_NO_PADDING, RSA_PKCS1_PSS_PADDING } = crypto.constants;
const libctx = createLibCtx();
await libctx.load('webcrypto');
const warnings = [];
libctx.hooks.warning = ({ code }) => warnings.push(code);
beforeEach(() => void warnings.splice(0));

const message = utf8('attack at dawn');
const random = seeded('rsa in every provider');
const reference = Key.generate(libctx, 'RSA', { bits: 1024 }, 'provider=default');
const numbers = reference.export();
const { n, e, d, 'rsa-factor1': p, 'rsa-factor2': q } = numbers;
const theirs = crypto.createPrivateKey(Buffer.from(reference.encode()));
const keyIn = (name, values = numbers, type = 'RSA') =>
  Key.importAsync(libctx, type, values, { query: `provider=${name}` });
const outcome = (promise) => promise.catch((error) => error.code);
const oaep = { 'pad-mode': 'oaep' };
const pss = { 'pad-mode': 'pss' };

describe.each(['default', 'node', 'auto', 'webcrypto'])('in %s', (name) => {
  test('a padding that is set after the message has begun is used', async () => {
    const key = await keyIn(name);
    const begin = async (purpose) => (await key.newSignatureCtxAsync(purpose)).updateAsync(message);
    const signing = await begin('sign');
    const copy = signing.dup();
    const signature = await signing.setParams({ ...pss, saltlen: 9 }).signAsync();
    const options = { key: theirs, padding: RSA_PKCS1_PSS_PADDING, saltLength: 9 };
    expect(crypto.verify('sha256', message, options, signature)).toBe(true);
    expect(await copy.signAsync()).toEqual(reference.sign(message));
    expect(await (await begin('verify')).setParams(pss).verifyAsync(signature)).toBe(true);
    expect(await (await begin('verify')).setParams(pss).verifyAsync(reference.sign(message))).toBe(false);
    const late = await begin('sign');
    const signLate = async () => late.setParams({ digest: 'SHA384' }).signAsync();
    expect(await outcome(signLate())).toBe('ERR_BAD_STATE');
  });

  const halfRight = d + q - 1n;
  const composite = crypto.generatePrimeSync(256, { bigint: true }) * crypto.generatePrimeSync(256, { bigint: true });
  test.each([
    ['that is right modulo one prime only', { ...numbers, d: halfRight, 'rsa-exponent1': halfRight % (p - 1n) }],
    ['with a composite factor', { n: p * composite, e: 2n ** 31n - 1n, 'rsa-factor1': p, 'rsa-factor2': composite }],
  ])('a key %s releases no result', async (_, values) => {
    const key = await keyIn(name, values);
    expect(await outcome(key.signAsync(message))).toBe('ERR_KEY_INVALID');
    expect(await outcome(key.signAsync(message, pss))).toBe('ERR_KEY_INVALID');
    expect(await outcome(key.decryptAsync(await key.encryptAsync(message, oaep), oaep))).toBe('ERR_KEY_INVALID');
    expect(await key.validateAsync()).toBe(false);
    if (name === 'webcrypto') return;
    expect(codeOf(() => key.decrypt(key.encrypt(message)))).toBe('ERR_KEY_INVALID');
    expect(codeOf(() => key.decapsulate(key.encapsulate().ciphertext))).toBe('ERR_KEY_INVALID');
  });

  test.each([
    ['an even exponent', { n, e: 65_536n }],
    ['an exponent of 1', { n, e: 1n }],
    ['an even modulus', { n: n + 1n, e }],
    ['a long exponent beside a long modulus', { n: n ** 4n, e: 2n ** 64n + 1n }],
  ])('a key with %s can be read and written, and not used', async (_, values) => {
    const key = await keyIn(name, values);
    expect(key.export()).toEqual(values);
    expect(await outcome(key.encryptAsync(message, oaep))).toBe('ERR_KEY_INVALID');
    expect(await key.verifyAsync(message, new Uint8Array(key.maxSize).fill(1, 1))).toBe(false);
    expect(await key.validateAsync()).toBe(false);
  });

  test.each([
    ['a sound key', numbers, true],
    ['a sound public key', { n, e }, true],
    ['d alone', { n, e, d }, true],
    ['a prime modulus', { n: crypto.generatePrimeSync(768, { bigint: true }), e }, false],
    ['a modulus that 3 divides', { n: 3n * n, e }, false],
    ['a wrong d', { ...numbers, d: d - 2n }, false],
    ['a wrong coefficient', { ...numbers, 'rsa-coefficient1': 5n }, false],
  ])('validate judges %s', async (_, values, isValid) => {
    expect(await (await keyIn(name, values)).validateAsync()).toBe(isValid);
  });

  test.each(['rsa-exponent1', 'rsa-coefficient1'])('a key with an oversized %s signs by its d', async (param) => {
    const key = await keyIn(name, { ...numbers, [param]: numbers[param] << 600n });
    expect(await key.signAsync(message)).toEqual(reference.sign(message));
  });

  test('a key of an unusual size has the same facts', async () => {
    const key = await keyIn(name, { n: 2n ** 2560n - 1n, e });
    expect([key.bits, key.securityBits, key.maxSize]).toEqual([2560, 120, 320]);
  });

  test('every number is held to the limit', async () => {
    expect(await outcome(keyIn(name, { ...numbers, d: 2n ** 16_385n }))).toBe('ERR_LIMIT_EXCEEDED');
  });

  test.each([{ digest: 'SHA256' }, { 'mgf1-digest': 'SHA256' }, { 'pad-mode': 'pkcs1', 'oaep-label': message }])(
    'encryption refuses %o without OAEP',
    async (params) => {
      expect(await outcome((await keyIn(name)).encryptAsync(message, params))).toBe('ERR_PARAM_INVALID');
    },
  );

  test('a bad ciphertext is not blamed on a sound key', async () => {
    const key = await keyIn(name);
    const bad = [random.bytes(127), random.bytes(127), new Uint8Array(128).fill(255), new Uint8Array()];
    for (const bytes of bad) expect(await outcome(key.decryptAsync(bytes, oaep))).toBe('ERR_DECRYPT_FAILED');
    expect(await key.decryptAsync(reference.encrypt(message, oaep), oaep)).toEqual(message);
    expect(warnings).toEqual([]);
  });
});

test("a PKCS#1 v1.5 ciphertext that was made with OAEP's params still opens with them, with a warning", () => {
  const ciphertext = reference.encrypt(message);
  expect(reference.decrypt(ciphertext, { digest: 'SHA256' })).toEqual(message);
  expect(warnings).toEqual(['WARN_PARAM_IGNORED']);
});

describe('the platform finishes every padding', async () => {
  const key = await keyIn('node');
  const hash = random.bytes(32);

  test.each([
    { ...pss, 'mgf1-digest': 'SHA1', saltlen: 0 },
    { 'pad-mode': 'x931' },
    { digest: 'MD5' },
    { digest: 'KECCAK-256', ...pss, saltlen: 0 },
  ])('a signature with %o', (params) => {
    const { digest, ...late } = params;
    const signature = key.newSignatureCtx('sign', { digest }).update(message).setParams(late).sign();
    expect(signature).toEqual(reference.sign(message, params));
    expect(key.verify(message, signature, params)).toBe(true);
    expect(key.verify(hash, signature, params)).toBe(false);
  });

  test('PSS over a hash, recovery, and a name that fixes the digest', () => {
    const params = { ...pss, digest: 'SHA256' };
    const signature = key.newSignatureCtx('sign-digest', params).sign(hash);
    expect(reference.newSignatureCtx('verify-digest', params).verify(signature, hash)).toBe(true);
    expect(key.newSignatureCtx('verify-recover').recover(reference.newSignatureCtx('sign-digest').sign(hash))).toEqual(
      hash,
    );
    const named = Signature.fetch(libctx, 'RSA-SHA384', 'provider=node').sign(key, message);
    expect(crypto.verify('sha384', message, theirs, named)).toBe(true);
  });

  test.each([{}, { ...oaep, digest: 'SHA256', 'mgf1-digest': 'SHA1' }, { ...oaep, digest: 'MD5' }])(
    'encryption with %o',
    (params) => {
      expect(key.decrypt(reference.encrypt(message, params), params)).toEqual(message);
      expect(reference.decrypt(key.encrypt(message, params), params)).toEqual(message);
    },
  );

  test('implicit rejection returns the same bytes', () => {
    const ciphertext = random.bytes(127);
    expect(key.decrypt(ciphertext)).toEqual(reference.decrypt(ciphertext));
  });

  test('an RSA-PSS key keeps its restrictions', async () => {
    const restricted = await keyIn('node', { ...numbers, digest: 'SHA384', saltlen: 0 }, 'RSA-PSS');
    const params = { ...pss, digest: 'SHA384', 'mgf1-digest': 'SHA1', saltlen: 0 };
    expect(restricted.sign(message)).toEqual(reference.sign(message, params));
    expect(codeOf(() => restricted.sign(message, { digest: 'SHA256' }))).toBe('ERR_PARAM_INVALID');
  });
});

describe.each([false, true])("a third party's raw RSA (async: %s)", async (async) => {
  let isFaulty = false;
  const primitives = {
    backend: 'the device',
    async,
    describe: (key) => key,
    privateRaw(_, block) {
      const result = new Uint8Array(crypto.privateDecrypt({ key: theirs, padding: RSA_NO_PADDING }, block));
      if (isFaulty) result[100] ^= 1;
      return async ? Promise.resolve(result) : result;
    },
  };
  const algorithms = [
    ...defineRsaKeys({ async, generate: () => numbers, adopt: (key) => key }),
    ...defineRsaSignatures(primitives),
    defineRsaCipher(primitives),
    defineRsaKem(primitives),
  ];
  const name = `device_${async}`;
  libctx.addBuiltin(name, defineProvider({ name, priority: -1, algorithms })).loadSync(name);
  const key = await keyIn(name);

  test('gets the paddings', async () => {
    isFaulty = false;
    expect(await key.signAsync(message)).toEqual(reference.sign(message));
    expect(reference.verify(message, await key.signAsync(message, pss), pss)).toBe(true);
    expect(await key.decryptAsync(reference.encrypt(message, oaep), oaep)).toEqual(message);
    expect(await outcome(key.decryptAsync(reference.encrypt(message)))).toBe('ERR_UNSUPPORTED');
  });

  test('has no faulty result returned', async () => {
    isFaulty = true;
    const { ciphertext } = reference.encapsulate();
    expect(await outcome(key.signAsync(message))).toBe('ERR_KEY_INVALID');
    expect(await outcome(key.decryptAsync(ciphertext, { 'pad-mode': 'none' }))).toBe('ERR_KEY_INVALID');
    expect(await outcome(key.decapsulateAsync(ciphertext))).toBe('ERR_KEY_INVALID');
  });
});

test('the factors that a bundle leaves to be recovered are charged to a limit', () => {
  const limited = createLibCtx();
  limited.setLimits({ keyWork: 200 });
  const block = (index) => {
    const fields = [0n, n ** 16n, e, d ** 15n + BigInt(index), 0n, 0n, 0n, 0n, 0n].map((value) => der.integer(value));
    const body = Buffer.from(der.sequence(...fields)).toString('base64');
    return `-----BEGIN RSA PRIVATE KEY-----\n${body}\n-----END RSA PRIVATE KEY-----\n`;
  };
  const read = (count) => [
    ...Store.attach(limited, utf8(Array.from({ length: count }, (_, at) => block(at)).join(''))),
  ];
  expect(read(1)).toHaveLength(1);
  expect(codeOf(() => read(20))).toBe('ERR_LIMIT_EXCEEDED');
});
