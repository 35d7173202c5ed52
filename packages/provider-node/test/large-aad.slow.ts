import crypto from 'node:crypto';
import { Cipher, LibCtx } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-node';
import { expect, test } from 'vitest';

const libctx = new LibCtx().addBuiltin('node', OSSL_provider_init);
libctx.loadSync('node');

test.each(['AES-256-GCM', 'ChaCha20-Poly1305'])('%s takes more associated data than one platform call', (name) => {
  const [key, iv, aad] = [new Uint8Array(32), new Uint8Array(12), new Uint8Array(2 ** 31 + 1)];
  const native = crypto.createCipheriv(name, key, iv, { authTagLength: 16 });
  for (let at = 0; at < aad.length; at += 2 ** 29) native.setAAD(aad.subarray(at, at + 2 ** 29));
  const sealed = new Uint8Array(Buffer.concat([native.update(iv), native.final(), native.getAuthTag()]));
  const cipher = Cipher.fetch(libctx, name);
  expect(cipher.encrypt(key, iv, iv, { aad })).toEqual(sealed);
  expect(cipher.decrypt(key, iv, sealed, { aad })).toEqual(iv);
});
