import { createLibCtx, fromCryptoKey, Key, toCryptoKey } from 'provender';
import { expect, test } from 'vitest';
import { utf8 } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();
const message = utf8('message');
const rsa = Key.generate(libctx, 'RSA', { bits: 1024 });
const ec = Key.generate(libctx, 'EC', { group: 'P-384' });
const ed = Key.generate(libctx, 'ED25519');
const failure = (promise) => promise.catch((error) => error.code);

test.each([
  ['RSASSA-PKCS1-v1_5', rsa, { digest: 'SHA256' }],
  ['Ed25519', ed, undefined],
])('signs with %s by default', async (name, key, params) => {
  const cryptoKey = await toCryptoKey(key);
  expect([cryptoKey.algorithm.name, cryptoKey.usages, cryptoKey.extractable]).toEqual([name, ['sign'], false]);
  expect(key.verify(message, new Uint8Array(await crypto.subtle.sign(name, cryptoKey, message)), params)).toBe(true);
});

test.each([
  [ec, undefined, { name: 'ECDSA', namedCurve: 'P-384' }, ['sign'], ['verify']],
  [ec, 'ECDH', { name: 'ECDH', namedCurve: 'P-384' }, ['deriveBits', 'deriveKey'], []],
  [Key.generate(libctx, 'X25519'), undefined, { name: 'X25519' }, ['deriveBits', 'deriveKey'], []],
  [
    rsa,
    { name: 'RSA-OAEP', hash: 'SHA-1' },
    { hash: { name: 'SHA-1' } },
    ['decrypt', 'unwrapKey'],
    ['encrypt', 'wrapKey'],
  ],
])('goes there and back (%#)', async (key, algorithm, expected, privateUsages, publicUsages) => {
  const privateKey = await toCryptoKey(key, algorithm, { extractable: true });
  const publicKey = await toCryptoKey(key, algorithm, { selection: 'public' });
  expect(privateKey.algorithm).toMatchObject(expected);
  expect([[...privateKey.usages].sort(), [...publicKey.usages].sort()]).toEqual([privateUsages, publicUsages]);
  expect((await fromCryptoKey(libctx, privateKey)).encode()).toEqual(key.encode());
  expect((await fromCryptoKey(libctx, publicKey)).encode()).toEqual(key.publicKey().encode());
});

test('keeps the restrictions of an RSA-PSS key', async () => {
  const key = Key.import(libctx, 'RSA-PSS', { ...rsa.export(), digest: 'SHA384', 'mgf1-digest': 'SHA2-384' });
  expect((await toCryptoKey(key)).algorithm).toMatchObject({ name: 'RSA-PSS', hash: { name: 'SHA-384' } });
  expect(await failure(toCryptoKey(key, 'RSA-OAEP'))).toBe('ERR_KEY_MISMATCH');
  expect(await failure(toCryptoKey(key, { name: 'RSA-PSS', hash: 'SHA-256' }))).toBe('ERR_KEY_MISMATCH');
});

test('says why a key cannot cross', async () => {
  expect(await failure(fromCryptoKey(libctx, await toCryptoKey(ed)))).toBe('ERR_KEY_NOT_EXPORTABLE');
  const secret = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 128 }, true, ['encrypt']);
  expect(await failure(fromCryptoKey(libctx, secret))).toBe('ERR_INVALID_ARGUMENT');
  expect(await failure(toCryptoKey(ed, 'RSA-OAEP'))).toBe('ERR_KEY_MISMATCH');
  expect(await failure(toCryptoKey(ed, 'no such'))).toBe('ERR_UNSUPPORTED');
});
