import { createPublicKey, generateKeyPairSync, randomBytes } from 'node:crypto';
import { Cipher, Digest, Kdf, Key, LibCtx, Mac } from '@provender/core';
import { fromCryptoKeys, toCryptoKeys } from '@provender/provider-webcrypto';
import { describe, expect, test } from 'vitest';

const { subtle } = crypto;
const WEB = 'provider=webcrypto';
const DIGESTS = ['SHA1', 'SHA256', 'SHA384', 'SHA512'];
const libctx = new LibCtx();
for (const name of ['webcrypto', 'default', 'encoder']) await libctx.load(name);

const bytes = (length) => new Uint8Array(randomBytes(length));
const message = bytes(50);
const both = (kind, name) => [WEB, 'provider=default'].map((query) => kind.fetch(libctx, name, query));
const refused = (promise, code, text = '') =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringContaining(text) });

/** One key, in this provider and in the default one. */
async function twins(type, options) {
  const pem = generateKeyPairSync(type, options).privateKey.export({ type: 'pkcs8', format: 'pem' });
  const web = await Key.decodeAsync(libctx, pem);
  const plain = Key.decode(libctx, pem);
  expect([web.provider.name, plain.provider.name]).toEqual(['webcrypto', 'default']);
  expect(await web.encodeAsync()).toEqual(plain.encode());
  expect([web.bits, web.securityBits, web.maxSize]).toEqual([plain.bits, plain.securityBits, plain.maxSize]);
  return [web, plain];
}

async function expectSameSignatures(web, plain, params) {
  expect(plain.verify(message, await web.signAsync(message, params), params)).toBe(true);
  const signature = plain.sign(message, params);
  expect(await web.verifyAsync(message, signature, params)).toBe(true);
  expect(await web.verifyAsync(message.subarray(1), signature, params)).toBe(false);
  expect(await web.verifyAsync(message, Uint8Array.of(...signature, 0), params)).toBe(false);
}

describe('it agrees with the default provider', () => {
  test.each(DIGESTS)('%s, and HMAC, PBKDF2 and HKDF with it', async (digest) => {
    for (const length of [0, 1, 64, 200]) {
      const [key, salt] = [bytes(length), bytes(length)];
      for (const [kind, name, call] of [
        [Digest, digest, (method) => method.digestAsync(key)],
        [Mac, 'HMAC', (method) => method.computeAsync(key, salt, { digest })],
        [Kdf, 'PBKDF2', (method) => method.deriveAsync(length + 1, { digest, pass: key, salt, iter: 3 })],
        [Kdf, 'HKDF', (method) => method.deriveAsync(length + 1, { digest, key: message, salt, info: key })],
      ]) {
        const [web, plain] = await Promise.all(both(kind, name).map(call));
        expect(web, name).toEqual(plain);
      }
    }
  });

  test.each([128, 192, 256])('AES-%i-GCM', async (bits) => {
    const [web, plain] = both(Cipher, `AES-${bits}-GCM`);
    for (const [length, ivLength, taglen] of [
      [0, 12, 16],
      [33, 12, 4],
      [16, 60, 13],
    ]) {
      const [key, iv, data, options] = [
        bytes(bits / 8),
        bytes(ivLength),
        bytes(length),
        { aad: bytes(length), taglen },
      ];
      const sealed = await web.encryptAsync(key, iv, data, options);
      expect(sealed).toEqual(plain.encrypt(key, iv, data, options));
      expect(await web.decryptAsync(key, iv, sealed, options)).toEqual(data);
      sealed[0] ^= 1;
      await refused(web.decryptAsync(key, iv, sealed, options), 'ERR_DECRYPT_FAILED');
    }
  });

  test.each([2048, 1537])('RSA of %i bits', async (modulusLength) => {
    const [web, plain] = await twins('rsa', { modulusLength });
    for (const digest of DIGESTS) {
      expect(await web.signAsync(message, { digest })).toEqual(plain.sign(message, { digest }));
      const pss = { digest, 'pad-mode': 'pss' };
      for (const saltlen of [undefined, 0, 'max']) {
        await expectSameSignatures(web, plain, { ...pss, saltlen });
        const signature = plain.sign(message, { ...pss, saltlen });
        expect(await web.verifyAsync(message, signature, pss)).toBe(true);
        expect(await web.verifyAsync(message, signature, { ...pss, saltlen: 5 })).toBe(false);
      }
      const oaep = { digest, 'pad-mode': 'oaep', 'oaep-label': bytes(3) };
      expect(plain.decrypt(await web.encryptAsync(message, oaep), oaep)).toEqual(message);
      expect(await web.decryptAsync(plain.encrypt(message, oaep), oaep)).toEqual(message);
      await refused(web.decryptAsync(bytes(100), oaep), 'ERR_DECRYPT_FAILED');
      await refused(web.encryptAsync(bytes(220), oaep), 'ERR_DATA_LENGTH');
    }
  });

  test.each(['P-256', 'P-384', 'P-521'])('ECDSA and ECDH on %s', async (namedCurve) => {
    const [web, plain] = await twins('ec', { namedCurve });
    for (const digest of DIGESTS) await expectSameSignatures(web, plain, { digest });
    const peer = plain.generate();
    expect(await web.deriveAsync(peer)).toEqual(plain.derive(peer));
    const { group, priv, pub } = plain.export();
    const compressed = Uint8Array.of(2 + (pub.at(-1) & 1), ...pub.subarray(1, (pub.length + 1) / 2));
    for (const values of [{ priv }, { pub: compressed }]) {
      expect((await Key.importAsync(libctx, 'EC', { group, ...values }, { query: WEB })).export().pub).toEqual(pub);
    }
  });

  test('Ed25519 and X25519', async () => {
    const [signer, plainSigner] = await twins('ed25519');
    expect(await signer.signAsync(message)).toEqual(plainSigner.sign(message));
    await expectSameSignatures(signer, plainSigner);
    const [web, plain] = await twins('x25519');
    const peer = plain.generate();
    expect(await web.deriveAsync(peer)).toEqual(plain.derive(peer));
    await refused(web.deriveAsync(Key.import(libctx, 'X25519', { pub: new Uint8Array(32) })), 'ERR_KEY_INVALID');
    for (const query of [WEB, 'provider=default']) {
      await refused(Key.importAsync(libctx, 'X25519', { pub: bytes(31) }, { query }), 'ERR_KEY_LENGTH');
    }
  });
});

describe('generated keys', () => {
  test.each([
    ['RSA', { bits: 1024 }],
    ['EC', { group: 'P-256' }],
    ['ED25519', {}],
  ])('%s cannot be extracted unless asked', async (type, params) => {
    const key = await Key.generateAsync(libctx, type, params);
    const { privateKey, publicKey } = await toCryptoKeys(key);
    expect(privateKey.extractable).toBe(false);
    await refused(key.encodeAsync({ selection: 'private' }), 'ERR_KEY_NOT_EXPORTABLE', 'non-extractable');
    expect(key.encode({ selection: 'public', output: 'DER' })).toEqual(
      new Uint8Array(await subtle.exportKey('spki', publicKey)),
    );
    expect(key.verify(message, await key.signAsync(message))).toBe(true);
    expect(() => key.sign(message)).toThrow(expect.objectContaining({ code: 'ERR_ASYNC_ONLY' }));

    const open = await Key.generateAsync(libctx, type, { ...params, extractable: true });
    expect(createPublicKey(Buffer.from(open.encode())).export({ type: 'spki', format: 'pem' })).toBe(
      String(Buffer.from(open.encode({ selection: 'public' }))),
    );
  });

  test('serve every scheme, unless they are made for one', async () => {
    const oaep = { 'pad-mode': 'oaep', digest: 'SHA384' };
    const key = await Key.generateAsync(libctx, 'RSA', { bits: 1024 });
    expect(await key.decryptAsync(key.encrypt(bytes(0), oaep), oaep)).toEqual(bytes(0));
    expect((await toCryptoKeys(key, { name: 'RSA-PSS', hash: 'SHA-512' })).privateKey).toMatchObject({
      extractable: false,
      algorithm: { name: 'RSA-PSS', hash: { name: 'SHA-512' } },
    });
    const bound = await Key.generateAsync(libctx, 'RSA', { bits: 1024, ...oaep });
    expect(await bound.decryptAsync(await bound.encryptAsync(bytes(0)))).toEqual(bytes(0));
    await refused(bound.signAsync(message), 'ERR_UNSUPPORTED', 'RSA-OAEP with SHA-384');

    const [any, signer] = [
      await Key.generateAsync(libctx, 'EC', { group: 'P-256' }),
      await Key.generateAsync(libctx, 'EC', { group: 'P-256', usage: 'sign' }),
    ];
    const peer = Key.generate(libctx, 'EC', { group: 'P-256' });
    expect(await any.deriveAsync(peer)).toEqual(peer.derive(any));
    await refused(signer.deriveAsync(peer), 'ERR_UNSUPPORTED', 'ECDSA');
  });
});

describe("an application's own CryptoKeys", () => {
  const pss = { name: 'RSA-PSS', hash: 'SHA-384', modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1) };
  const ecdh = { name: 'ECDH', namedCurve: 'P-384' };

  test('go in, keep their scheme, and come back', async () => {
    const pair = structuredClone(await subtle.generateKey(pss, false, ['sign', 'verify']));
    const key = await fromCryptoKeys(libctx, pair);
    expect(await subtle.verify({ ...pss, saltLength: 48 }, pair.publicKey, await key.signAsync(message), message)).toBe(
      true,
    );
    await refused(key.signAsync(message, { digest: 'SHA256' }), 'ERR_UNSUPPORTED', 'this one to RSA-PSS with SHA-384');
    const back = await toCryptoKeys(key);
    expect([back.privateKey === pair.privateKey, back.publicKey === pair.publicKey]).toEqual([true, true]);
    await refused(toCryptoKeys(key, { name: 'ECDSA' }), 'ERR_KEY_MISMATCH');
    key.dispose();
    await refused(toCryptoKeys(key), 'ERR_DISPOSED');

    const [privateHalf, publicHalf] = [
      await fromCryptoKeys(libctx, pair.privateKey),
      await fromCryptoKeys(libctx, pair.publicKey),
    ];
    expect([privateHalf.has('public'), publicHalf.has('private')]).toEqual([false, false]);
    expect(await publicHalf.verifyAsync(message, await privateHalf.signAsync(message))).toBe(true);
  });

  test('are checked', async () => {
    for (const [algorithm, usages] of [
      [pss, ['sign', 'verify']],
      [{ ...pss, name: 'RSA-OAEP' }, ['encrypt', 'decrypt']],
      [ecdh, ['deriveBits']],
    ]) {
      const [first, second] = [
        await subtle.generateKey(algorithm, false, usages),
        await subtle.generateKey(algorithm, false, usages),
      ];
      expect(await (await fromCryptoKeys(libctx, first)).validateAsync()).toBe(true);
      await refused(fromCryptoKeys(libctx, { ...first, publicKey: second.publicKey }), 'ERR_KEY_MISMATCH');
      await refused(fromCryptoKeys(libctx, { privateKey: first.publicKey }), 'ERR_INVALID_ARGUMENT');
    }
    const limited = await fromCryptoKeys(libctx, await subtle.generateKey(ecdh, false, ['deriveKey']));
    await refused(limited.deriveAsync(limited), 'ERR_UNSUPPORTED', 'deriveKey');
    await refused(
      fromCryptoKeys(libctx, await subtle.generateKey({ name: 'AES-GCM', length: 128 }, false, ['encrypt'])),
      'ERR_UNSUPPORTED',
    );
    for (const wrong of [null, {}, 'key', { privateKey: null }])
      await refused(fromCryptoKeys(libctx, wrong), 'ERR_INVALID_ARGUMENT');
    await refused(toCryptoKeys(Key.generate(libctx, 'X25519')), 'ERR_KEY_MISMATCH');
  });
});

test('what WebCrypto lacks is unsupported, and such a key goes to another provider', async () => {
  const rsa = await Key.generateAsync(libctx, 'RSA', { bits: 1024 });
  for (const call of [
    () => rsa.signAsync(message, { digest: 'SHA3-256' }),
    () => rsa.signAsync(message, { 'pad-mode': 'pss', 'mgf1-digest': 'SHA1' }),
    () => rsa.encryptAsync(message),
    () => rsa.newSignatureCtxAsync('sign-digest', {}, WEB),
    () => Key.generateAsync(libctx, 'EC', { group: 'secp256k1' }, WEB),
    () => Kdf.fetch(libctx, 'HKDF', WEB).deriveAsync(32, { digest: 'SHA256', key: message, mode: 'EXPAND_ONLY' }),
    () => Mac.fetch(libctx, 'HMAC', WEB).computeAsync(message, message, { digest: 'MD5' }),
  ]) {
    await refused(call(), 'ERR_UNSUPPORTED');
  }
  expect((await Key.generateAsync(libctx, 'EC', { group: 'secp256k1' })).provider.name).toBe('default');
});
