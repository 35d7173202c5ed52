import { Cipher, LibCtx } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded } from '../../../tools/src/testing/data.js';

const libctx = new LibCtx();
libctx.addBuiltin('default', OSSL_provider_init);
libctx.loadSync('default');

const { bytes } = seeded('contract');
const fetch = (name) => Cipher.fetch(libctx, name);
const start = (name, purpose = 'encrypt', params = {}) =>
  fetch(name).newCtx(purpose, bytes(fetch(name).keyLength), bytes(fetch(name).ivLength), params);

describe('wrong lengths', () => {
  test.each([
    ['AES-128-GCM', 'encrypt', { key: 32 }, 'ERR_KEY_LENGTH'],
    ['AES-128-SIV', 'encrypt', { key: 16 }, 'ERR_KEY_LENGTH'],
    ['DES-EDE3-CBC', 'decrypt', { key: 16 }, 'ERR_KEY_LENGTH'],
    ['AES-128-ECB', 'encrypt', { iv: 16 }, 'ERR_IV_LENGTH'],
    ['AES-128-CBC', 'encrypt', { iv: 0 }, 'ERR_IV_LENGTH'],
    ['AES-128-GCM', 'encrypt', { iv: 0 }, 'ERR_IV_LENGTH'],
    ['AES-128-GCM', 'decrypt', { iv: 129 }, 'ERR_IV_LENGTH'],
    ['AES-128-CCM', 'encrypt', { iv: 6 }, 'ERR_IV_LENGTH'],
    ['AES-128-CCM', 'encrypt', { iv: 14 }, 'ERR_IV_LENGTH'],
    ['AES-128-OCB', 'encrypt', { iv: 16 }, 'ERR_IV_LENGTH'],
    ['AES-128-WRAP', 'encrypt', { iv: 4 }, 'ERR_IV_LENGTH'],
    ['ChaCha20-Poly1305', 'encrypt', { iv: 8 }, 'ERR_IV_LENGTH'],
    ['AES-128-GCM', 'encrypt', { taglen: 11 }, 'ERR_TAG_LENGTH'],
    ['AES-128-CCM', 'encrypt', { taglen: 5 }, 'ERR_TAG_LENGTH'],
    ['AES-128-SIV', 'decrypt', { taglen: 8 }, 'ERR_TAG_LENGTH'],
    ['AES-128-CBC', 'decrypt', { data: 0 }, 'ERR_DATA_LENGTH'],
    ['AES-128-CBC', 'decrypt', { data: 31 }, 'ERR_DATA_LENGTH'],
    ['AES-128-ECB', 'encrypt', { data: 17, padding: false }, 'ERR_DATA_LENGTH'],
    ['AES-128-CBC-CTS', 'encrypt', { data: 15 }, 'ERR_DATA_LENGTH'],
    ['AES-128-XTS', 'decrypt', { data: 15 }, 'ERR_DATA_LENGTH'],
    ['AES-128-XTS', 'encrypt', { data: 2 ** 24 + 1 }, 'ERR_DATA_LENGTH'],
    ['AES-128-CCM', 'encrypt', { iv: 13, data: 65_536 }, 'ERR_DATA_LENGTH'],
    ['AES-128-WRAP', 'encrypt', { data: 8 }, 'ERR_DATA_LENGTH'],
    ['AES-128-WRAP', 'encrypt', { data: 20 }, 'ERR_DATA_LENGTH'],
    ['AES-128-WRAP', 'decrypt', { data: 16 }, 'ERR_DATA_LENGTH'],
    ['AES-128-WRAP-PAD', 'encrypt', { data: 0 }, 'ERR_DATA_LENGTH'],
    ['DES3-WRAP', 'decrypt', { data: 16 }, 'ERR_DATA_LENGTH'],
    ['AES-128-GCM', 'decrypt', { data: 15 }, 'ERR_DECRYPT_FAILED'],
    ['AES-128-GCM-SIV', 'decrypt', { data: 15 }, 'ERR_DECRYPT_FAILED'],
    ['ChaCha20-Poly1305', 'decrypt', { data: 0 }, 'ERR_DECRYPT_FAILED'],
  ])('%s will not %s with %o', (name, purpose, lengths, code) => {
    const cipher = fetch(name);
    const { key = cipher.keyLength, iv = cipher.ivLength, data = 32, ...options } = lengths;
    expect(codeOf(() => cipher[purpose](bytes(key), bytes(iv), new Uint8Array(data), options))).toBe(code);
  });

  test('SIV takes 126 pieces of AAD and no more', () => {
    const encrypt = (count) =>
      fetch('AES-128-SIV').encrypt(bytes(32), null, bytes(1), { aad: Array(count).fill(bytes(1)) });
    expect(encrypt(126)).toHaveLength(17);
    expect(codeOf(() => encrypt(127))).toBe('ERR_DATA_LENGTH');
  });

  test('ChaCha20-Poly1305 takes a short tag only if it was announced', () => {
    expect(codeOf(() => start('ChaCha20-Poly1305', 'decrypt').setTag(bytes(1)).final())).toBe('ERR_TAG_LENGTH');
  });
});

describe('forged padding', () => {
  test.each(['00', '11', 'ff', '0302', '020303', `0f${'10'.repeat(15)}`])('a block that ends %s is refused', (end) => {
    const [key, iv] = [bytes(16), bytes(16)];
    for (const cipher of [fetch('AES-128-CBC'), fetch('SM4-CBC')]) {
      const ciphertext = cipher.encrypt(key, iv, fromHex(end.padStart(32, 'a')), { padding: false });
      expect(codeOf(() => cipher.decrypt(key, iv, ciphertext))).toBe('ERR_DECRYPT_FAILED');
    }
  });

  test.each([
    ['00000000', '0000000000000000'],
    ['00000009', '0000000000000000'],
    ['80000008', '0000000000000000'],
    ['00000007', '0000000000000001'],
    ['00000001', '0001000000000000'],
  ])('a wrapped key that claims %s bytes of %s is refused', (length, key) => {
    const kek = bytes(16);
    const wrapped = fetch('AES-128-ECB').encrypt(kek, null, fromHex(`a65959a6${length}${key}`), { padding: false });
    expect(codeOf(() => fetch('AES-128-WRAP-PAD').decrypt(kek, null, wrapped))).toBe('ERR_DECRYPT_FAILED');
  });
});

describe('calls out of order', () => {
  test.each(['AES-128-GCM', 'AES-128-CCM', 'AES-128-OCB', 'AES-128-SIV', 'ChaCha20-Poly1305'])('%s', (name) => {
    const ctx = start(name);
    ctx.update(bytes(3));
    expect(codeOf(() => ctx.updateAad(bytes(1)))).toBe('ERR_BAD_STATE');
    expect(codeOf(() => ctx.getTag())).toBe('ERR_UNSUPPORTED');
    ctx.final();
    expect(codeOf(() => ctx.update(bytes(1)))).toBe('ERR_BAD_STATE');
    expect(codeOf(() => start(name, 'decrypt').final())).toBe('ERR_BAD_STATE');
  });

  test.each([
    ['AES-128-OCB', { taglen: 8 }, 'ERR_TAG_LENGTH'],
    ['SM4-XTS', { xts_standard: 'IEEE' }, 'ERR_BAD_STATE'],
    ['AES-128-GCM', { 'iv-generated': true }, 'ERR_BAD_STATE'],
    ['AES-128-GCM', { ivlen: 16 }, 'ERR_IV_LENGTH'],
    ['AES-128-CBC', { keylen: 32 }, 'ERR_KEY_LENGTH'],
  ])('%s refuses %o once the message has begun', (name, params, code) => {
    const ctx = start(name);
    ctx.update(bytes(1));
    expect(codeOf(() => ctx.setParams(params))).toBe(code);
  });
});

test('XTS reads, but does not write, under a key with equal halves', () => {
  const zeros = new Uint8Array(32);
  const [cipher, iv] = [fetch('AES-128-XTS'), zeros.subarray(16)];
  expect(codeOf(() => cipher.encrypt(zeros, iv, zeros))).toBe('ERR_KEY_INVALID');
  // IEEE 1619, vector 1.
  const ciphertext = fromHex('917cf69ebd68b2ec9b9fe9a3eadda692cd43d2f59598ed858c02c2652fbf922e');
  expect(cipher.decrypt(zeros, iv, ciphertext)).toEqual(zeros);
});

test('GCM draws an IV only for an encryption that asks for one', () => {
  const [cipher, key, message] = [fetch('AES-128-GCM'), bytes(16), bytes(20)];
  const open = (purpose, iv) => cipher.newCtx(purpose, key, iv, { 'iv-generated': true });
  const report = (ctx) => ctx.getParams(['iv', 'ivlen', 'iv-generated']);
  const ctx = open('encrypt');
  const { iv, ...facts } = report(ctx);
  expect(facts).toEqual({ ivlen: 12, 'iv-generated': 1 });
  expect(cipher.decrypt(key, iv, Buffer.concat([ctx.update(message), ctx.final(), ctx.getTag()]))).toEqual(message);
  expect(report(open('encrypt')).iv).not.toEqual(iv);
  expect(report(open('encrypt', iv))).toEqual({ iv, ivlen: 12, 'iv-generated': 0 });
  expect(codeOf(() => open('decrypt'))).toBe('ERR_IV_LENGTH');
});

test.each(['AES-128-CBC', 'AES-128-CFB', 'AES-128-CFB1', 'AES-128-OFB', 'AES-128-CTR', 'DES3', 'ChaCha20'])(
  '%s resumes from its "updated-iv"',
  (name) => {
    const cipher = fetch(name);
    const [key, iv, message] = [cipher.keyLength, cipher.ivLength, 128].map(bytes);
    const ctx = cipher.newCtx('encrypt', key, iv);
    ctx.update(message.subarray(0, 64));
    const now = ctx.getParams(['iv', 'updated-iv']);
    expect(now.iv).toEqual(iv);
    expect(cipher.encrypt(key, now['updated-iv'], message.subarray(64))).toEqual(
      cipher.encrypt(key, iv, message).subarray(64),
    );
  },
);

test.each(['CBC', 'CBC-CTS', 'CFB', 'CTR', 'XTS', 'GCM', 'OCB'])('%s holds back at most two blocks', (mode) => {
  const ctx = start(`AES-128-${mode}`, 'decrypt');
  for (let held = 0, i = 0; i < 20; i++) {
    held += 37 - ctx.update(bytes(37)).length;
    expect(held).toBeLessThanOrEqual(32);
  }
});
