import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { createLibCtx, Key } from 'provender';
import { afterEach, expect, test, vi } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();
const message = Uint8Array.of(1);
const NODE = { query: 'provider=node' };

/** Replaces a function of `node:crypto`, for the modules that import it by name too. */
function replace(name, implementation) {
  const original = crypto[name];
  vi.spyOn(crypto, name).mockImplementation((...args) => implementation(original, ...args));
  syncBuiltinESMExports();
}

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

test('a key whose exponent is too long for the platform, as 41 bits is for Bun, goes to another provider', () => {
  const isTooLong = (key) => (key.key ?? key).asymmetricKeyDetails.publicExponent >= 2n ** 33n;
  replace('verify', (verify, ...args) => !isTooLong(args[2]) && verify(...args));
  replace('publicEncrypt', (encrypt, key, data) => {
    if (isTooLong(key)) throw new Error('BAD_E_VALUE');
    return encrypt(key, data);
  });
  const key = Key.generate(libctx, 'RSA', { bits: 1024, e: 2n ** 40n + 15n });
  expect(key.verify(message, key.sign(message))).toBe(true);
  expect(codeOf(() => Key.import(libctx, 'RSA', key.export(), NODE))).toBe('ERR_UNSUPPORTED');
});

test('a result that the platform gets wrong once is withheld', () => {
  const key = Key.import(libctx, 'RSA', Key.generate(libctx, 'RSA', { bits: 1024 }).export(), NODE);
  const signature = key.sign(message);
  replace('privateDecrypt', (decrypt, ...args) => decrypt(...args).fill(0, 64));
  expect(codeOf(() => key.sign(message))).toBe('ERR_KEY_INVALID');
  vi.restoreAllMocks();
  syncBuiltinESMExports();
  expect(key.sign(message)).toEqual(signature);
});
