import { createCipheriv, createHash } from 'node:crypto';
import { Cipher, createLibCtx, decryptSalted, encryptSalted, saltedKey } from 'provender';
import { expect, test } from 'vitest';
import { codeOf, utf8 } from '../../../tools/src/testing/data.js';
import { hasOpenssl, run } from '../../../tools/src/testing/outside.js';

const libctx = createLibCtx();
const message = utf8('Attack at dawn, or a little later.');

test.skipIf(!hasOpenssl()).each([
  ['aes-256-cbc', [], {}],
  ['aes-256-cbc', ['-md', 'md5'], { digest: 'MD5' }],
  ['aes-128-ctr', ['-pbkdf2'], { pbkdf2: true }],
  ['aes-192-ecb', ['-iter', '3', '-md', 'sha1'], { pbkdf2: 3, digest: 'SHA1' }],
  ['des3', ['-nosalt'], { saltLength: 0 }],
])('trades %s %j with openssl enc', (cipher, flags, options) => {
  const enc = (input, ...more) => run('openssl', ['enc', `-${cipher}`, '-k', 'pässword', ...flags, ...more], { input });
  expect(new Uint8Array(enc(encryptSalted(libctx, cipher, 'pässword', message, options), '-d'))).toEqual(message);
  expect(decryptSalted(libctx, cipher, utf8('pässword'), enc(message), options)).toEqual(message);
  expect(decryptSalted(libctx, cipher, 'pässword', `${enc(message, '-a')}`, options)).toEqual(message);
});

test('opens what createCipher wrote: MD5, and no salt', () => {
  const key = createHash('md5').update('password').digest();
  const iv = createHash('md5').update(key).update('password').digest();
  const cipher = createCipheriv('aes-128-cbc', key, iv);
  const data = Buffer.concat([cipher.update(message), cipher.final()]);
  const options = { digest: 'MD5', saltLength: 0 };
  expect(decryptSalted(libctx, 'AES-128-CBC', 'password', data, options)).toEqual(message);
  expect(codeOf(() => decryptSalted(libctx, 'AES-128-CBC', 'wrong', data, options))).toBe('ERR_DECRYPT_FAILED');
});

test('refuses bad input', () => {
  const open = (data, options?, cipher = 'AES-256-CBC') =>
    codeOf(() => decryptSalted(libctx, cipher, 'a', data, options));
  expect(open(message)).toBe('ERR_FORMAT_INVALID');
  expect(open('not base64!')).toBe('ERR_FORMAT_INVALID');
  expect(open(utf8('Salted__123'))).toBe('ERR_FORMAT_TRUNCATED');
  expect(open(5)).toBe('ERR_INVALID_ARGUMENT');
  expect(open(message, { saltLength: -1 })).toBe('ERR_PARAM_INVALID');
  expect(open(message, { saltLength: 0 }, 'AES-256-GCM')).toBe('ERR_UNSUPPORTED');
  expect(open(message, { saltLength: 0, digest: 'SHAKE128' })).toBe('ERR_PARAM_INVALID');
  expect(codeOf(() => saltedKey(Cipher.fetch(libctx, 'AES-256-CBC'), undefined, message))).toBe('ERR_INVALID_ARGUMENT');
});
