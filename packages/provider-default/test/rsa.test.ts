import * as node from 'node:crypto';
import { der } from '@provender/asn1';
import { Digest, Key, LibCtx, Signature } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { OSSL_provider_init as encoderInit } from '@provender/provider-encoder';
import { OSSL_provider_init as legacyInit } from '@provender/provider-legacy';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';

function context(seed) {
  const created = new LibCtx();
  created.addBuiltin('default', OSSL_provider_init);
  created.loadSync('default');
  created.hooks.random = seeded(seed).bytes;
  return created;
}

const { RSA_NO_PADDING, RSA_PKCS1_PADDING, RSA_PKCS1_PSS_PADDING, RSA_X931_PADDING } = node.constants;
const libctx = context('rsa');
const random = seeded('rsa data');
const message = utf8('attack at dawn');
const toNumber = (bytes) => BigInt(`0x${toHex(bytes)}`);
const toBytes = (value, length) => fromHex(value.toString(16).padStart(2 * length, '0'));
const join = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Uint8Array.from(part))));
const filler = (length, byte = 0xff) => new Uint8Array(length).fill(byte);
const sha256 = (bytes) => node.createHash('sha256').update(bytes).digest();

function toNode(values) {
  const prime = (index) =>
    [`factor${index}`, `exponent${index}`, `coefficient${index - 1}`].map((name) => `rsa-${name}`);
  const integers = (names) => names.map((name) => der.integer(values[name]));
  const [[p, dp], [q, dq, qi]] = [prime(1), prime(2)];
  const third = values['rsa-factor3'] && der.sequence(der.sequence(...integers(prime(3))));
  const key = der.sequence(der.integer(third ? 1 : 0), ...integers(['n', 'e', 'd', p, q, dp, dq, qi]), third);
  return node.createPrivateKey({ key: Buffer.from(key), format: 'der', type: 'pkcs1' });
}

const key = Key.generate(libctx, 'RSA', { bits: 1024 });
const numbers = key.export();
const { n, e, d, 'rsa-factor1': p, 'rsa-factor2': q } = numbers;
const theirs = toNode(numbers);
const signBlock = (block) => node.privateEncrypt({ key: theirs, padding: RSA_NO_PADDING }, block);
const encryptBlock = (block) => node.publicEncrypt({ key: theirs, padding: RSA_NO_PADDING }, block);

describe.each([{ bits: 2048 }, { bits: 1025, e: 3 }, { bits: 1031 }, { bits: 1280, primes: 3 }])(
  'a generated key, %o',
  (params) => {
    const ours = Key.generate(libctx, 'RSA', params);
    const key = toNode(ours.export());

    test('is sound and of the size asked', () => {
      expect(ours.validate()).toBe(true);
      expect(ours.publicKey().validate()).toBe(true);
      expect(key.asymmetricKeyDetails).toEqual({
        modulusLength: params.bits,
        publicExponent: BigInt(params.e ?? 65537),
      });
      const primes = Object.entries(ours.export()).filter(([name]) => name.startsWith('rsa-factor'));
      expect(primes.map(([, prime]) => node.checkPrimeSync(prime))).toEqual(Array(params.primes ?? 2).fill(true));
    });

    test.each(['SHA1', 'SHA256', 'SHA512-224', 'SHA3-384', 'MD5', 'RIPEMD160'])(
      'signs as Node does with %s',
      (digest) => {
        const data = random.bytes(random.int(0, 300));
        const expected = node.sign(digest, data, key);
        const streaming = ours.newSignatureCtx('sign', { digest });
        for (const chunk of random.chunks(data)) streaming.update(chunk);
        expect(toHex(streaming.sign())).toBe(toHex(expected));
        expect(ours.verify(data, expected, { digest })).toBe(true);
        expected[random.int(0, expected.length - 1)] ^= 1 << random.int(0, 7);
        expect(ours.verify(data, expected, { digest })).toBe(false);
      },
    );

    test.each([
      [0, 0],
      [17, 17],
      ['digest', -1],
      ['max', -2],
    ])('trades PSS signatures with a salt of %s', (saltlen, saltLength) => {
      const options = { key, padding: RSA_PKCS1_PSS_PADDING, saltLength };
      const pss = { 'pad-mode': 'pss', saltlen };
      expect(node.verify('SHA256', message, options, ours.sign(message, pss))).toBe(true);
      const signature = node.sign('SHA256', message, options);
      expect(ours.verify(message, signature, pss)).toBe(true);
      expect(ours.verify(message, signature, { 'pad-mode': 'pss' })).toBe(true);
      expect(ours.verify(message, signature, { ...pss, saltlen: 5 })).toBe(false);
      expect(ours.verify(utf8('other'), signature, pss)).toBe(false);
    });

    test.each(['SHA1', 'SHA256'])('trades OAEP ciphertexts with %s', (digest) => {
      const room = ours.maxSize - 2 * (digest === 'SHA1' ? 20 : 32) - 2;
      const options = { key, oaepHash: digest, oaepLabel: random.bytes(9) };
      const oaep = { 'pad-mode': 'oaep', digest, 'oaep-label': options.oaepLabel };
      for (const plaintext of [0, random.int(1, room), room].map(random.bytes)) {
        expect(toHex(node.privateDecrypt(options, ours.encrypt(plaintext, oaep)))).toBe(toHex(plaintext));
        expect(ours.decrypt(node.publicEncrypt(options, plaintext), oaep)).toEqual(plaintext);
      }
      expect(codeOf(() => ours.encrypt(random.bytes(room + 1), oaep))).toBe('ERR_DATA_LENGTH');
    });

    test('trades PKCS#1 v1.5 ciphertexts', () => {
      for (const plaintext of [0, 20, ours.maxSize - 11].map(random.bytes)) {
        expect(ours.decrypt(node.publicEncrypt({ key, padding: RSA_PKCS1_PADDING }, plaintext))).toEqual(plaintext);
        const block = node.privateDecrypt({ key, padding: RSA_NO_PADDING }, ours.encrypt(plaintext));
        expect(toHex(block.subarray(0, 2))).toBe('0002');
        expect(toHex(block.subarray(block.indexOf(0, 2) + 1))).toBe(toHex(plaintext));
      }
      expect(codeOf(() => ours.encrypt(random.bytes(ours.maxSize - 10)))).toBe('ERR_DATA_LENGTH');
    });

    test('encapsulates a secret that raw decryption finds', () => {
      const { ciphertext, secret } = ours.publicKey().encapsulate();
      expect(toHex(node.privateDecrypt({ key, padding: RSA_NO_PADDING }, ciphertext))).toBe(toHex(secret));
      expect(ours.decapsulate(ciphertext, { operation: 'RSASVE' })).toEqual(secret);
    });
  },
);

describe('signatures', () => {
  test('X9.31 agrees with Node whichever of s and n - s is less', () => {
    for (let i = 0; i < 12; i++) {
      const data = random.bytes(8);
      const expected = node.sign('SHA256', data, { key: theirs, padding: RSA_X931_PADDING });
      expect(toHex(key.sign(data, { 'pad-mode': 'x931' }))).toBe(toHex(expected));
      expect(key.verify(data, expected, { 'pad-mode': 'x931' })).toBe(true);
      expect(key.verify(data, expected, { 'pad-mode': 'x931', digest: 'SHA384' })).toBe(false);
    }
  });

  test('with no digest, data is padded as it is and can be recovered', () => {
    const signature = key.newSignatureCtx('sign-digest').sign(message);
    expect(toHex(signature)).toBe(toHex(node.privateEncrypt(theirs, message)));
    expect(key.newSignatureCtx('verify-recover').recover(signature)).toEqual(message);
    const withDigest = key.newSignatureCtx('verify-recover', { digest: 'SHA256' });
    expect(codeOf(() => withDigest.recover(signature))).toBe('ERR_SIGNATURE_INVALID');
  });

  test.each([
    ['MD4', '3020300c06082a864886f70d020305000410'],
    ['SM3', '302f300c06082a811ccf5501837805000420'],
    ['MDC2', '0410'],
    ['MD5-SHA1', ''],
  ])('%s is wrapped as OpenSSL wraps it', (digest, prefix) => {
    const withLegacy = context('legacy');
    withLegacy.addBuiltin('legacy', legacyInit);
    withLegacy.loadSync('legacy');
    const signature = Key.import(withLegacy, 'RSA', numbers).sign(message, { digest });
    const hash = Digest.fetch(withLegacy, digest).digest(message);
    expect(toHex(node.publicDecrypt(theirs, signature))).toBe(prefix + toHex(hash));
  });

  test('an algorithm that names its digest keeps to it', () => {
    const algorithm = Signature.fetch(libctx, 'sha384WithRSAEncryption');
    expect(toHex(algorithm.sign(key, message))).toBe(toHex(node.sign('SHA384', message, theirs)));
    expect(codeOf(() => algorithm.sign(key, message, { digest: 'SHA1' }))).toBe('ERR_PARAM_INVALID');
  });

  test('a context starts with the defaults of its purpose', () => {
    expect(key.newSignatureCtx('sign').getParams()).toMatchObject({ digest: 'SHA2-256', 'pad-mode': 'pkcs1' });
    expect(key.newSignatureCtx('sign-digest').getParams().digest).toBeUndefined();
  });

  test('blinding pairs stay right past their renewal', () => {
    const signatures = new Set(Array.from({ length: 70 }, () => toHex(key.sign(message))));
    expect([...signatures]).toEqual([toHex(node.sign('SHA256', message, theirs))]);
  });

  const hash = sha256(message);
  const info = join(fromHex('3031300d060960864801650304020105000420'), hash);
  const padded = (payload, header = [0, 1]) => join(header, filler(125 - payload.length), [0], payload);
  const good = signBlock(padded(info));

  test.each([
    ['the right block', good, true],
    ['no NULL', signBlock(padded(join(fromHex('302f300b06096086480165030402010420'), hash))), false],
    ['a long-form length', signBlock(padded(join([0x30, 0x81], info.subarray(1)))), false],
    ['bytes after the hash', signBlock(padded(join(info, [0]))), false],
    ['bytes before the DigestInfo', signBlock(padded(join([0], info))), false],
    ['a bare hash', signBlock(padded(hash)), false],
    ['block type 2', signBlock(padded(info, [0, 2])), false],
    ['a hole in the filler', signBlock(padded(info).with(20, 0xfe)), false],
    ['a leading zero', join([0], good), false],
    ['a byte too few', good.subarray(1), false],
    ['nothing', new Uint8Array(), false],
    ...[0n, 1n, n - 1n, n, 2n ** 1024n - 1n].map((value, index) => [`extreme ${index}`, toBytes(value, 128), false]),
  ])('%s is judged as Node judges it', (_, signature, verdict) => {
    expect(node.verify('SHA256', message, theirs, signature)).toBe(verdict);
    expect(key.verify(message, signature)).toBe(verdict);
  });

  test('a PSS block with any byte altered is refused', () => {
    const pss = { 'pad-mode': 'pss' };
    const block = encryptBlock(key.sign(message, pss));
    for (let i = 0; i < block.length; i++) {
      const altered = Uint8Array.from(block).with(i, block[i] ^ 1);
      expect(key.verify(message, signBlock(altered), pss)).toBe(false);
    }
  });

  test.each([
    [{ 'pad-mode': 'oaep' }, 'ERR_PARAM_INVALID'],
    [{ 'pad-mode': 'none' }, 'ERR_PARAM_INVALID'],
    [{ saltlen: 20 }, 'ERR_PARAM_INVALID'],
    [{ digest: 'SHAKE128' }, 'ERR_PARAM_INVALID'],
    [{ digest: 'KECCAK-256' }, 'ERR_PARAM_INVALID'],
    [{ 'pad-mode': 'x931', digest: 'SHA224' }, 'ERR_PARAM_INVALID'],
    [{ 'pad-mode': 'pss', saltlen: -5 }, 'ERR_PARAM_INVALID'],
    [{ 'pad-mode': 'pss', saltlen: 95 }, 'ERR_DATA_LENGTH'],
  ])('%o is refused', (params, code) => {
    expect(codeOf(() => key.sign(message, params))).toBe(code);
  });

  test('an RSA-PSS key keeps to its restrictions', () => {
    const restrictions = { digest: 'SHA2-384', mgf: 'MGF1', 'mgf1-digest': 'SHA2-384', saltlen: 24 };
    const restricted = Key.import(libctx, 'RSA-PSS', { ...numbers, ...restrictions });
    expect(restricted.publicKey().export()).toEqual({ n, e, ...restrictions });
    const options = { key: theirs, padding: RSA_PKCS1_PSS_PADDING, saltLength: 24 };
    expect(node.verify('SHA384', message, options, restricted.sign(message))).toBe(true);
    for (const params of [{ digest: 'SHA256' }, { 'mgf1-digest': 'SHA1' }, { saltlen: 23 }, { 'pad-mode': 'pkcs1' }]) {
      expect(codeOf(() => restricted.sign(message, params))).toBe('ERR_PARAM_INVALID');
    }
    expect(codeOf(() => restricted.verify(message, good, { saltlen: 'auto' }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => restricted.encrypt(message))).toBe('ERR_FETCH_UNSUPPORTED');
  });
});

describe('decryption', () => {
  test.each([
    ['a first byte of 1', join([1, 2], filler(111), [0], message)],
    ['block type 1', join([0, 1], filler(111), [0], message)],
    ['seven bytes of filler', join([0, 2], filler(7), [0], filler(118))],
    ['no separator', join([0, 2], filler(126))],
  ])('%s is rejected implicitly', (_, block) => {
    const ciphertext = encryptBlock(block);
    const substitute = key.decrypt(ciphertext);
    expect(toHex(block).endsWith(toHex(substitute))).toBe(false);
    expect(Key.import(context('other'), 'RSA', numbers).decrypt(ciphertext)).toEqual(substitute);
    expect(codeOf(() => key.decrypt(ciphertext, { 'implicit-rejection': 0 }))).toBe('ERR_DECRYPT_FAILED');
  });

  test('an OAEP block with any part altered, or another label, is refused', () => {
    const oaep = { 'pad-mode': 'oaep' };
    const ciphertext = key.encrypt(message, oaep);
    const block = key.decrypt(ciphertext, { 'pad-mode': 'none' });
    for (const index of [0, 1, 21, 60, 127]) {
      const altered = encryptBlock(block.with(index, block[index] ^ 1));
      expect(() => node.privateDecrypt(theirs, altered)).toThrow(/oaep/i);
      expect(codeOf(() => key.decrypt(altered, oaep))).toBe('ERR_DECRYPT_FAILED');
    }
    expect(codeOf(() => key.decrypt(ciphertext, { ...oaep, 'oaep-label': message }))).toBe('ERR_DECRYPT_FAILED');
  });

  test('a ciphertext out of range is refused', () => {
    for (const ciphertext of [toBytes(n, 128), new Uint8Array(129), new Uint8Array()]) {
      expect(codeOf(() => key.decrypt(ciphertext))).toBe('ERR_DECRYPT_FAILED');
    }
    for (const value of [0n, 1n, n - 1n]) {
      expect(codeOf(() => key.decapsulate(toBytes(value, 128)))).toBe('ERR_DECRYPT_FAILED');
    }
  });

  test('a TLS premaster secret of the wrong version gives way to random bytes', () => {
    const premaster = join([3, 3], random.bytes(46));
    const open = (version) => key.decrypt(key.encrypt(premaster), { 'pad-mode': 7, 'tls-client-version': version });
    expect(open(0x0303)).toEqual(premaster);
    expect(open(0x0301)).toHaveLength(48);
    expect(open(0x0301)).not.toEqual(premaster);
  });
});

describe('keys', () => {
  test.each([-1, 107])('an RSA-PSS file with a salt length of %i is read, and refused in use', (saltlen) => {
    const withEncoder = context('encoder');
    withEncoder.addBuiltin('encoder', encoderInit);
    withEncoder.loadSync('encoder');
    const restrictions = der.sequence(der.explicit(2, der.integer(saltlen)));
    const algorithm = der.sequence(der.oid('1.2.840.113549.1.1.10'), restrictions);
    const file = der.sequence(algorithm, der.bitString(der.sequence(der.integer(n), der.integer(e))));
    const decoded = Key.decode(withEncoder, file);
    expect(codeOf(() => decoded.verify(message, new Uint8Array(128)))).toBe('ERR_KEY_INVALID');
  });

  test.each([
    ['d alone', { n, e, d }],
    ['primes alone', { n, e, 'rsa-factor1': p, 'rsa-factor2': q }],
    ['zeros for CRT values', { ...numbers, 'rsa-exponent1': 0n, 'rsa-exponent2': 0n, 'rsa-coefficient1': 0n }],
  ])('the rest is derived from %s', (_, values) => {
    expect(Key.import(libctx, 'RSA', values).export()).toEqual(numbers);
  });

  test('a key whose primes cannot be recovered still signs', () => {
    const whole = Key.generate(libctx, 'RSA', { bits: 1024, primes: 3 });
    const { n, e, d } = whole.export();
    expect(Key.import(libctx, 'RSA', { n, e, d }).sign(message)).toEqual(whole.sign(message));
  });

  test.each(Object.keys(numbers))('a wrong %s fails validation and never gives a wrong signature', (name) => {
    const damaged = Key.import(libctx, 'RSA', { ...numbers, [name]: numbers[name] + 2n });
    expect(damaged.validate()).toBe(false);
    if (name === 'n' || name === 'e') expect(codeOf(() => damaged.sign(message))).toBe('ERR_KEY_INVALID');
    else expect(damaged.sign(message)).toEqual(key.sign(message));
  });

  test.each([
    ['an even modulus', { n: n + 1n, e }],
    ['a prime modulus', { n: p, e }],
    ['a square modulus', { n: p * p, e }],
    ['a small factor', { n: n * 751n, e }],
    ['a modulus of 0', { n: 0n, e }],
    ['an exponent of 1', { n, e: 1n }],
    ['an even exponent', { n, e: 4n }],
  ])('a public key with %s is unsound', (_, values) => {
    expect(Key.import(libctx, 'RSA', values).validate()).toBe(false);
  });

  test('an exponent of 1 neither verifies nor encrypts', () => {
    const weak = Key.import(libctx, 'RSA', { n, e: 1n });
    expect(weak.verify(message, encryptBlock(key.sign(message)))).toBe(false);
    expect(codeOf(() => weak.encrypt(message))).toBe('ERR_KEY_INVALID');
  });

  test('a strong pseudoprime to the first prime bases is no factor', () => {
    const pseudoprime = 3317044064679887385961981n;
    const composite = Key.import(libctx, 'RSA', {
      n: p * pseudoprime,
      e,
      'rsa-factor1': p,
      'rsa-factor2': pseudoprime,
    });
    expect([composite.validate({ quick: true }), composite.validate()]).toEqual([true, false]);
  });

  test('keys match by their public numbers', () => {
    expect(key.matches(key.publicKey())).toBe(true);
    expect(key.matches(Key.import(libctx, 'RSA', { n, e: 3n }))).toBe(false);
    expect(toNumber(Buffer.from(theirs.export({ format: 'jwk' }).n, 'base64url'))).toBe(key.export('public').n);
  });

  test.each([
    [1024, 80],
    [2048, 112],
    [3072, 128],
    [4096, 152],
    [6144, 176],
    [7680, 192],
    [8192, 200],
    [15360, 256],
  ])('%i bits give a strength of %i', (bits, strength) => {
    expect(Key.import(libctx, 'RSA', { n: 2n ** BigInt(bits) - 1n, e }).securityBits).toBe(strength);
  });

  test('the limit modulusBits holds for every number', () => {
    const most = 2n ** 16384n - 1n;
    expect(Key.import(libctx, 'RSA', { n: most, e }).bits).toBe(16384);
    expect(codeOf(() => Key.import(libctx, 'RSA', { n: most + 2n, e }))).toBe('ERR_LIMIT_EXCEEDED');
    expect(codeOf(() => Key.import(libctx, 'RSA', { n, e, d: most + 2n }))).toBe('ERR_LIMIT_EXCEEDED');
    expect(codeOf(() => Key.generate(libctx, 'RSA', { bits: 16385 }))).toBe('ERR_LIMIT_EXCEEDED');
  });

  test.each([{ bits: 511 }, { e: 4 }, { e: 1 }, { bits: 2048, primes: 4 }])('generation refuses %o', (params) => {
    expect(codeOf(() => Key.generate(libctx, 'RSA', params))).toBe('ERR_PARAM_INVALID');
  });

  test('incomplete and inconsistent primes are refused', () => {
    expect(codeOf(() => Key.import(libctx, 'RSA', { n, e, d, 'rsa-factor1': p }))).toBe('ERR_PARAM_MISSING');
    const primes = { 'rsa-factor1': p, 'rsa-factor2': q + 2n };
    expect(codeOf(() => Key.import(libctx, 'RSA', { n, e, d, ...primes }))).toBe('ERR_KEY_INVALID');
  });
});
