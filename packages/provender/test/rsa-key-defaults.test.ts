import { createHash } from 'node:crypto';
import { fromCryptoKeys, OSSL_provider_init as webcrypto } from '@provender/provider-webcrypto';
import { AsymCipher, createLibCtx, Key } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx().addBuiltin('webcrypto', webcrypto);
libctx.loadSync('webcrypto');
const message = Uint8Array.of(1, 2, 3);
const hash = createHash('sha384').update(message).digest();

async function webKey(name, usages) {
  const algorithm = { name, hash: 'SHA-384', modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1) };
  return fromCryptoKeys(libctx, await crypto.subtle.generateKey(algorithm, true, usages));
}

describe("a key's own digest", () => {
  test.each(['RSA-PSS', 'RSASSA-PKCS1-v1_5'])('serves %s for a given hash', async (name) => {
    const key = await webKey(name, ['sign', 'verify']);
    expect(await key.verifyAsync(message, key.newSignatureCtx('sign-digest').sign(hash))).toBe(true);
    const signature = await key.signAsync(message);
    for (const verifier of [key, await key.publicKeyAsync()]) {
      expect(verifier.newSignatureCtx('verify-digest').verify(signature, hash)).toBe(true);
    }
    const [block, raw] = [new Uint8Array(128).fill(1), { 'pad-mode': 'none' }];
    const signed = key.newSignatureCtx('sign-digest', raw).sign(block);
    expect(key.newSignatureCtx('verify-recover', raw).recover(signed)).toEqual(block);
  });

  test('is not assumed for a plain key, which signs data as it is', () => {
    const key = Key.generate(libctx, 'RSA', { bits: 1024 });
    const signature = key.newSignatureCtx('sign-digest').sign(message);
    expect(key.newSignatureCtx('verify-recover').recover(signature)).toEqual(message);
  });

  test('does not keep an OAEP key from another padding', async () => {
    const [key, pkcs1] = [await webKey('RSA-OAEP', ['encrypt', 'decrypt']), { 'pad-mode': 'pkcs1' }];
    const ctx = AsymCipher.fetch(libctx, 'RSA').newCtx('encrypt', key).setParams(pkcs1);
    expect(key.decrypt(ctx.encrypt(message), pkcs1)).toEqual(message);
    expect(codeOf(() => ctx.setParams({ digest: 'SHA512' }).encrypt(message))).toBe('ERR_PARAM_INVALID');
  });
});

describe.each(['provider=default', 'provider=node', 'provider=auto'])('the limit primeTests, with %s', (query) => {
  const numbers = Key.generate(libctx, 'RSA').export();
  function keyUnder(primeTests) {
    const limited = createLibCtx({ limits: { primeTests } });
    return Key.import(limited, 'RSA', numbers, { query });
  }

  test('bounds validation', () => {
    for (const selection of [undefined, 'public']) {
      expect(codeOf(() => keyUnder(7).validate({ selection }))).toBe('ERR_LIMIT_EXCEEDED');
      expect(keyUnder(12).validate({ selection })).toBe(true);
    }
    expect(keyUnder(0).validate({ quick: true })).toBe(true);
  });

  test('does not bound the use of a key', () => {
    const key = keyUnder(0);
    for (let uses = 0; uses < 34; uses++) expect(key.verify(message, key.sign(message))).toBe(true);
  });
});

test.each(['default', 'node', 'auto', 'webcrypto'])(
  '%s blames a foreign modulus, whatever the ciphertext',
  async (name) => {
    const [numbers, other] = [0, 1].map(() => Key.generate(libctx, 'RSA', { bits: 1024 }).export());
    const options = { query: `provider=${name}` };
    for (const [n, code] of [
      [other.n, 'ERR_KEY_INVALID'],
      [numbers.n, 'ERR_DECRYPT_FAILED'],
    ]) {
      const key = await Key.importAsync(libctx, 'RSA', { ...numbers, n }, options);
      for (const fill of [1, 255]) {
        await expect(key.decryptAsync(new Uint8Array(128).fill(fill), { 'pad-mode': 'oaep' })).rejects.toMatchObject({
          code,
        });
      }
    }
  },
);
