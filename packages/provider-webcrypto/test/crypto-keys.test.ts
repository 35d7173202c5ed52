import { fromCryptoKeys, toCryptoKeys } from '@provender/provider-webcrypto';
import { createLibCtx, Key, toCryptoKey } from 'provender';
import { afterEach, describe, expect, test, vi } from 'vitest';

const { subtle } = crypto;
const WEB = 'provider=webcrypto';
const libctx = createLibCtx();
await libctx.load('webcrypto');
const warnings = [];
libctx.hooks.warning = ({ code }) => warnings.push(code);
afterEach(() => {
  vi.restoreAllMocks();
  warnings.splice(0);
});

const message = Uint8Array.of(1, 2, 3);
const outcome = (promise) => promise.catch((error) => error.code);
const generate = (params) => Key.generateAsync(libctx, 'RSA', { bits: 1024, ...params }, WEB);
const fromFile = (key) => Key.decode(libctx, key.encode({ selection: 'public' }));
const rsa = (name) => ({ name, hash: 'SHA-256', modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1) });

describe.each([false, true])("a key's own padding and digest (extractable: %s)", (extractable) => {
  test('follow it to its public half, to another provider and to a CryptoKey', async () => {
    const own = { 'pad-mode': 'pss', digest: 'SHA384' };
    const key = await generate({ ...own, extractable });
    const signature = await key.signAsync(message);
    expect(fromFile(key).verify(message, signature, own)).toBe(true);
    const half = await key.publicKeyAsync();
    for (const verifier of [key, half]) {
      expect(await verifier.verifyAsync(message, signature)).toBe(true);
      expect(verifier.verify(message, signature, {}, 'provider=default')).toBe(true);
      const { algorithm } = await toCryptoKey(verifier, undefined, { selection: 'public' });
      expect(algorithm).toMatchObject({ name: 'RSA-PSS', hash: { name: 'SHA-384' } });
    }
    expect((await toCryptoKeys(half)).publicKey.algorithm).toMatchObject({
      name: 'RSA-PSS',
      hash: { name: 'SHA-384' },
    });
  });

  test.each([
    [{ 'pad-mode': 'oaep' }, 'SHA1'],
    [{ digest: 'SHA384' }, 'SHA384'],
    [{}, 'SHA1'],
  ])('of %o make OAEP use %s', async (params, digest) => {
    const key = await generate({ ...params, extractable });
    const ciphertext = fromFile(key).encrypt(message, { 'pad-mode': 'oaep', digest });
    expect(await key.decryptAsync(ciphertext, { 'pad-mode': 'oaep' })).toEqual(message);
  });

  test('for OAEP agree with those of its CryptoKeys', async () => {
    const key = await generate({ 'pad-mode': 'oaep', extractable });
    const copies = [(await toCryptoKeys(key)).publicKey, await toCryptoKey(key, undefined, { selection: 'public' })];
    for (const publicKey of copies) {
      const ciphertext = new Uint8Array(await subtle.encrypt('RSA-OAEP', publicKey, message));
      expect(await key.decryptAsync(ciphertext)).toEqual(message);
    }
    expect(await key.decryptAsync(key.encrypt(message, {}, 'provider=default'))).toEqual(message);
  });
});

describe('two halves are tested together', () => {
  test.each([
    [{ name: 'ECDH', namedCurve: 'P-256' }, ['deriveKey']],
    [{ name: 'X25519' }, ['deriveKey']],
    [rsa('RSA-OAEP'), ['wrapKey', 'unwrapKey']],
    [rsa('RSA-OAEP'), ['unwrapKey']],
    [rsa('RSA-PSS'), ['sign']],
  ])('of %o with the usages %o', async (algorithm, usages) => {
    for (const extractable of [false, true]) {
      const [a, b] = await Promise.all([0, 1].map(() => subtle.generateKey(algorithm, extractable, usages)));
      expect(await (await fromCryptoKeys(libctx, a)).validateAsync()).toBe(true);
      expect(await outcome(fromCryptoKeys(libctx, { ...a, publicKey: b.publicKey }))).toBe('ERR_KEY_MISMATCH');
    }
  });

  test('on two curves', async () => {
    const [a, b] = await Promise.all(
      ['P-256', 'P-384'].map((namedCurve) => subtle.generateKey({ name: 'ECDH', namedCurve }, false, ['deriveKey'])),
    );
    expect(await outcome(fromCryptoKeys(libctx, { ...a, publicKey: b.publicKey }))).toBe('ERR_KEY_MISMATCH');
  });

  test('or else validate does not vouch for them', async () => {
    const pair = await subtle.generateKey(rsa('RSA-PSS'), false, ['sign']);
    const spki = await subtle.exportKey('spki', pair.publicKey);
    const publicKey = await subtle.importKey('spki', spki, rsa('RSA-PSS'), false, []);
    const key = await fromCryptoKeys(libctx, { ...pair, publicKey });
    expect(await outcome(key.validateAsync())).toBe('ERR_UNSUPPORTED');
  });
});

describe('arguments', async () => {
  const key = await generate({ extractable: true });

  test("an algorithm may be a name, or a CryptoKey's own", async () => {
    const { publicKey } = await toCryptoKeys(key, { name: 'RSA-PSS', hash: { name: 'SHA-512' } });
    expect((await toCryptoKeys(key, publicKey.algorithm)).publicKey).toBe(publicKey);
    expect((await toCryptoKey(key, publicKey.algorithm)).algorithm).toEqual(publicKey.algorithm);
    expect((await toCryptoKeys(key, 'RSA-OAEP')).publicKey.algorithm.name).toBe('RSA-OAEP');
    expect(await outcome(toCryptoKeys(key, { name: 'RSA-PSS', hash: 256 }))).toBe('ERR_INVALID_ARGUMENT');
    expect(warnings).toEqual([]);
  });

  test('a misspelt option that a default would replace is refused', async () => {
    const { privateKey, publicKey } = await toCryptoKeys(key);
    for (const call of [
      () => toCryptoKeys(key, { name: 'RSA-PSS', hsh: 'SHA-512' }),
      () => toCryptoKey(key, { name: 'RSA-PSS', Hash: 'SHA-512' }),
      () => toCryptoKey(key, undefined, { selecton: 'public' }),
      () => toCryptoKey(key, 'RSA-OAEP', { usage: ['unwrapKey'] }),
      () => fromCryptoKeys(libctx, { privateKey, publickey: publicKey }),
    ]) {
      expect(await outcome(call())).toBe('ERR_PARAM_UNKNOWN');
    }
    expect(await outcome(toCryptoKey(key, undefined, { selection: 'keypair' }))).toBe('ERR_INVALID_ARGUMENT');
  });

  test('any other unknown option draws a warning', async () => {
    expect((await toCryptoKey(key, undefined, { colour: 'red' })).type).toBe('private');
    expect(warnings).toEqual(['WARN_OPTION_IGNORED']);
  });

  test('an RSA-PSS key that is restricted to two digests has no CryptoKey', async () => {
    const restricted = Key.import(libctx, 'RSA-PSS', { ...key.export(), digest: 'SHA256', 'mgf1-digest': 'SHA1' });
    expect(await outcome(toCryptoKey(restricted))).toBe('ERR_KEY_MISMATCH');
  });
});

describe('a runtime that misbehaves', () => {
  test('by rounding modulusLength up, as Firefox does, changes neither the size nor PSS', async () => {
    const plain = Key.generate(libctx, 'RSA', { bits: 1023 }, 'provider=default');
    const importKey = subtle.importKey.bind(subtle);
    vi.spyOn(subtle, 'importKey').mockImplementation(async (...args) => {
      const made = await importKey(...args);
      return Object.defineProperty(made, 'algorithm', { value: { ...made.algorithm, modulusLength: 1024 } });
    });
    const spki = plain.encode({ selection: 'public', output: 'DER' });
    for (const key of [
      await Key.importAsync(libctx, 'RSA', plain.export('public'), { query: WEB }),
      await fromCryptoKeys(libctx, await subtle.importKey('spki', spki, rsa('RSA-PSS'), true, ['verify'])),
    ]) {
      expect(key.bits).toBe(1023);
      for (let i = 0; i < 16; i++) {
        const signature = plain.sign(message, { 'pad-mode': 'pss', saltlen: 'max' });
        expect(await key.verifyAsync(message, signature, { 'pad-mode': 'pss' })).toBe(true);
      }
    }
  });

  test('by failing with a long exponent, as Bun does, is not given such a key', async () => {
    vi.spyOn(subtle, 'encrypt').mockRejectedValue(new DOMException('', 'OperationError'));
    const values = { n: 2n ** 1024n - 1n, e: 2n ** 40n + 1n };
    expect(await outcome(Key.importAsync(libctx, 'RSA', values, { query: WEB }))).toBe('ERR_UNSUPPORTED');
  });

  test('by making a wrong signature has it withheld', async () => {
    const key = await generate({});
    vi.spyOn(subtle, 'sign').mockResolvedValue(new Uint8Array(128).fill(7).buffer);
    expect(await outcome(key.signAsync(message))).toBe('ERR_KEY_INVALID');
  });
});
