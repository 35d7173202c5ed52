import { createPrivateKey } from 'node:crypto';
import { Key } from '@provender/core';
import { readPkcs12 } from '@provender/provider-encoder/pkcs12';
import { expect, it } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { bytesOf, newContext, pkcs8Of } from './protected.js';

const key = Key.generate(newContext(), 'ED25519');
const passphrase = 'correct horse';

it('encrypts PKCS#8 with 600,000 iterations by default', () => {
  const pem = bytesOf(key, { passphrase });
  expect(createPrivateKey({ key: pem, passphrase }).export({ type: 'pkcs8', format: 'der' })).toEqual(pkcs8Of(key));
  expect(codeOf(() => Key.decode(newContext({ limits: { kdfIterations: 599_999 } }), pem))).toBe('ERR_LIMIT_EXCEEDED');
  expect(codeOf(() => Key.decode(newContext({ limits: { kdfIterations: 600_000 } }), pem))).toBe(
    'ERR_PASSPHRASE_REQUIRED',
  );
});

it('protects PKCS#12 as strongly, its MAC included', () => {
  const file = readPkcs12(key.libctx, bytesOf(key, { output: 'PKCS12', passphrase }), {
    only: 'certificates',
    verifyMac: false,
  });
  expect(file.mac).toMatchObject({ digest: 'SHA2-256', derivation: { iterations: 600_000 } });
  expect(file.safes[0].bags[0].encryption).toMatchObject({
    cipher: 'AES-256-CBC',
    derivation: { iterations: 600_000, prf: { name: 'hmacWithSHA256' } },
  });
});
