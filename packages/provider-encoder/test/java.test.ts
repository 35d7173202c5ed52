import { DecoderCtx, Key } from '@provender/core';
import { expect, test } from 'vitest';
import { certificateFor } from '../../../tools/src/testing/certificate.js';
import { fromHex } from '../../../tools/src/testing/data.js';
import {
  keystoreEntry as entry,
  jceksProtected,
  jksProtected,
  keystoreOf,
  serializedObject,
} from '../../../tools/src/testing/key-formats.js';
import { failure, libctx, listing, publicHalf, read, readRepaired, whole } from './outcomes.js';
import { newContext, pkcs8Of } from './protected.js';

const passphrase = 'störe-密码';
const keyPassphrase = 'for the key';
const [key, other] = [0, 1].map(() => Key.generate(libctx, 'ED25519'));
const certificateOf = (each) => certificateFor(each.encode({ output: 'DER', selection: 'public' }));
const keyEntry = (alias, each, pass = passphrase) =>
  entry.key(alias, jksProtected(pkcs8Of(each), pass), certificateOf(each));
const fileOf = (...entries) => keystoreOf(entries, passphrase);
const secret = entry.secret('aes', serializedObject());
const file = fileOf(secret, keyEntry('main', key), entry.certificate('ca', certificateOf(other)));
const locked = fileOf(keyEntry('main', key, keyPassphrase));

test('reads the key after a secret entry, and lists the certificates', () => {
  expect(whole(read(file, { passphrase, strict: true, input: 'JKS' }))).toBe(whole(key));
  expect(listing(file, { passphrase })).toEqual(['private main', 'certificate main', 'certificate ca']);
  expect(listing(locked, { passphrase, expect: 'certificate' })).toEqual(['certificate main']);
});

test('checks the integrity of the whole file', () => {
  expect([failure(file), failure(file, { passphrase: 'wrong' })]).toEqual([
    'ERR_PASSPHRASE_REQUIRED',
    'ERR_PASSPHRASE_WRONG',
  ]);
  for (let at = 0; at < file.length; at += 3) {
    expect(failure(Uint8Array.from(file).with(at, file[at] ^ 1), { passphrase })).toMatch(/^ERR_(PASS|FORMAT|UNSUP)/);
    if (at >= 4) expect(failure(file.subarray(0, at), { passphrase })).toBe('ERR_FORMAT_TRUNCATED');
  }
  expect(whole(readRepaired('trailing-bytes', Buffer.concat([file, Buffer.from('\r\n')]), { passphrase }))).toBe(
    whole(key),
  );
  expect(failure(Buffer.concat([file, locked]), { passphrase })).toBe('ERR_FORMAT_INVALID');
});

test('asks for keyPassphrase only for a key that has its own', async () => {
  expect(() => read(locked, { passphrase })).toThrow(/"keyPassphrase"/);
  expect(failure(locked, { passphrase, keyPassphrase: 'wrong' })).toBe('ERR_PASSPHRASE_WRONG');
  expect(failure(locked, { passphrase, keyPassphrase: 7 })).toBe('ERR_INVALID_ARGUMENT');
  expect(failure(locked, { keyPassphrase })).toBe('ERR_PASSPHRASE_REQUIRED');
  const asked: string[] = [];
  const answer =
    (text) =>
    async ({ info }) =>
      asked.push(info) && text;
  const options = { passphrase: answer(passphrase), keyPassphrase: answer(keyPassphrase) };
  for (const input of [file, locked]) expect(whole(await Key.decodeAsync(libctx, input, options))).toBe(whole(key));
  expect(asked).toEqual(['the Java keystore', 'the Java keystore', 'a key in the Java keystore']);
  expect(failure(locked, { passphrase, keyPassphrase: options.keyPassphrase })).toBe('ERR_ASYNC_ONLY');
  const refusal = new Error('cancelled');
  await expect(
    Key.decodeAsync(libctx, locked, { passphrase, keyPassphrase: () => Promise.reject(refusal) }),
  ).rejects.toBe(refusal);
  expect(whole(DecoderCtx.forKey(libctx, { keyPassphrase }).setPassphrase(passphrase).decode(locked))).toBe(whole(key));
});

test('never chooses among keys, whether or not they open', () => {
  const two = fileOf(keyEntry('locked', other, keyPassphrase), keyEntry('main', key));
  expect([failure(two, { passphrase }), failure(two, { passphrase, keyPassphrase })]).toEqual([
    'ERR_PASSPHRASE_WRONG',
    'ERR_KEY_AMBIGUOUS',
  ]);
  expect(listing(two, { passphrase, expect: 'private' })).toEqual(['ERR_PASSPHRASE_WRONG', 'private main']);
  expect(listing(two, { passphrase, keyPassphrase, expect: 'private' })).toEqual(['private locked', 'private main']);
  const trusted = [key, other].map((each, index) => entry.certificate(`${index}`, certificateOf(each)));
  expect(failure(fileOf(...trusted), { passphrase })).toBe('ERR_KEY_AMBIGUOUS');
  const twice = Array(2)
    .fill(certificateOf(key))
    .map((each, index) => entry.certificate(`${index}`, each));
  expect(whole(read(fileOf(...twice), { passphrase }))).toBe(publicHalf(key));
  expect(whole(read(fileOf(trusted[0]), { passphrase }))).toBe(publicHalf(key));
  const ca = entry.certificate('ca', certificateOf(Key.generate(libctx, 'X25519')));
  expect(failure(fileOf(ca, keyEntry('main', key)), { passphrase, type: 'X25519' })).toBe('ERR_KEY_MISMATCH');
  const quoting = fileOf(keyEntry(`\n${Buffer.from(other.encode())}`, key));
  expect(whole(read(quoting, { passphrase, strict: true }))).toBe(whole(key));
});

test('names a keystore that has only secret keys', () => {
  const message = expect.stringMatching(/only a symmetric key.*KeyStore\.getKey/s);
  expect(() => read(fileOf(secret), { passphrase })).toThrow(
    expect.objectContaining({ code: 'ERR_KEY_TYPE_UNKNOWN', message }),
  );
});

const ARRAY = '72 0002 5b4c 0000000000000001 02 0000 78 70';
test.each([
  ['arrays in arrays', `75 ${ARRAY} 00000001 ${'75 71007e0000 00000001'.repeat(100)} 70`, 'ERR_LIMIT_EXCEEDED'],
  ['an array that claims billions', `75 ${ARRAY} 7fffffff ${'70'.repeat(1000)}`, 'ERR_LIMIT_EXCEEDED'],
  ['a class that is its own parent', '73 72 0001 41 0000000000000001 02 0000 78 71007e0000', 'ERR_FORMAT_INVALID'],
  ['a reference to nothing', '71 007e0005', 'ERR_FORMAT_INVALID'],
  ['data that only its class can read', '73 72 0001 41 0000000000000001 04 0000 78 70', 'ERR_FORMAT_INVALID'],
  ['a string longer than the file', '7c 7fffffffffffffff', 'ERR_FORMAT_TRUNCATED'],
])('refuses a secret entry with %s', (_, hex, code) => {
  const input = fileOf(entry.secret('s', fromHex(hex)), keyEntry('main', key));
  expect(failure(input, { passphrase }, newContext({ limits: { keyWork: 10 } }))).toBe(code);
});

test('charges both halves of the KDF of JCEKS, for every key', () => {
  const one = entry.key('main', jceksProtected(pkcs8Of(key), 'ascii'));
  const outcome = (kdfIterations) =>
    failure(keystoreOf([one, one], 'ascii'), { passphrase: 'ascii' }, newContext({ limits: { kdfIterations } }));
  expect([outcome(3), outcome(4)]).toEqual(['ERR_LIMIT_EXCEEDED', undefined]);
});
