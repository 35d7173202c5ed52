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

test("the platform's own signing is used only for a key that has been validated", () => {
  const sound = Key.generate(libctx, 'RSA', { bits: 1024 }).export();
  const expected = Key.import(libctx, 'RSA', sound, { query: 'provider=default' }).sign(message);
  const pss = { 'pad-mode': 'pss', saltlen: 7 };
  replace('sign', (sign, ...args) => sign(...args));
  const damaged = Key.import(libctx, 'RSA', { ...sound, d: sound.d + 2n }, NODE);
  for (let i = 0; i < 40; i++) expect(damaged.sign(message)).toEqual(expected);
  expect(crypto.sign).not.toHaveBeenCalled();
  const key = Key.import(libctx, 'RSA', sound, NODE);
  for (let i = 0; i < 40; i++) expect(key.sign(message)).toEqual(expected);
  expect(damaged.verify(message, key.sign(message, pss), pss)).toBe(true);
  expect(crypto.sign).toHaveBeenCalledTimes(9);
});

test('a key with a composite factor is refused however often it is used', () => {
  const [p, a, b] = [512, 256, 256].map((bits) => crypto.generatePrimeSync(bits, { bigint: true }));
  const values = { n: p * a * b, e: 2n ** 31n - 1n, 'rsa-factor1': p, 'rsa-factor2': a * b };
  const key = Key.import(libctx, 'RSA', values, NODE);
  for (let i = 0; i < 40; i++) expect(codeOf(() => key.sign(message))).toBe('ERR_KEY_INVALID');
});
