import { createCipheriv, createDecipheriv, getCipherInfo } from 'node:crypto';
import { ciphers } from '@provender/algorithms/ciphers';
import { Cipher, LibCtx } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex } from '../../../tools/src/testing/data.js';
import { expectBothWays, streamed } from './cipher-trials.js';

const libctx = new LibCtx();
libctx.addBuiltin('default', OSSL_provider_init);
libctx.loadSync('default');

const names = ciphers.map(({ names }) => names[0]);
const shared = names.filter((name) => getCipherInfo(name) && name !== 'DES3-WRAP');
const ivRanges = { gcm: [1, 128], ccm: [7, 13], ocb: [1, 15] };
const tagLengths = { gcm: [4, 8, 13], ccm: [4, 10, 16], ocb: [1, 8, 12], stream: [1, 8, 12] };

function nodeEncrypt(name, key, iv, plaintext, { aad, taglen, padding = true } = {}) {
  const cipher = createCipheriv(name, key, iv, { authTagLength: taglen }).setAutoPadding(padding);
  if (aad) cipher.setAAD(aad, { plaintextLength: plaintext.length });
  return Buffer.concat([cipher.update(plaintext), cipher.final(), ...(taglen ? [cipher.getAuthTag()] : [])]);
}

/** Round 0 is as short as the mode allows, round 1 is long enough for the bulk paths, and odd rounds vary the params. */
function randomCase(random, name, round) {
  const cipher = Cipher.fetch(libctx, name);
  const { mode, isAead, blockSize } = cipher;
  const unusual = round % 2 === 1;
  const padsKey = name.includes('PAD');
  const least = padsKey || mode === 'ccm' ? 1 : mode === 'wrap' || mode === 'xts' ? 16 : 0;
  const long = name.endsWith('CFB1') ? 40 : 1100;
  let length = round === 0 ? least : round < 3 ? random.int(long - 20, long + 20) : random.int(least, 70);
  const options = {};
  if (isAead) options.aad = random.bytes(round === 0 ? 0 : random.int(0, 70));
  if (isAead && unusual) options.taglen = tagLengths[mode][round >> 1];
  if (!isAead && unusual) options.padding = false;
  if (mode === 'wrap' ? !padsKey : options.padding === false) length -= length % blockSize;
  const key = random.bytes(cipher.keyLength);
  const iv = random.bytes(unusual && ivRanges[mode] ? random.int(...ivRanges[mode]) : cipher.ivLength);
  const plaintext = random.bytes(length);
  const ciphertext = nodeEncrypt(name, key, iv, plaintext, { taglen: cipher.tagLength || undefined, ...options });
  return { key, iv, plaintext, ciphertext, options };
}

test('node:crypto has most of our ciphers, so the comparisons below mean something', () => {
  expect(shared.length).toBeGreaterThan(90);
});

test.each(shared)('%s agrees with node:crypto', (name) => {
  const random = seeded(name);
  const cipher = Cipher.fetch(libctx, name);
  const info = getCipherInfo(name);
  expect([cipher.keyLength, cipher.ivLength, cipher.mode]).toEqual([info.keyLength, info.ivLength ?? 0, info.mode]);
  for (let round = 0; round < 6; round++) expectBothWays(random, cipher, randomCase(random, name, round));
});

test.each(names.filter((name) => /GCM|CCM|OCB|SIV|Poly|WRAP/.test(name)))('%s rejects any alteration', (name) => {
  const random = seeded(name);
  const cipher = Cipher.fetch(libctx, name);
  const key = random.bytes(cipher.keyLength);
  const iv = random.bytes(cipher.ivLength);
  const aad = random.bytes(cipher.isAead ? 20 : 0);
  const whole = cipher.isAead ? { aad } : {};
  const inPieces = cipher.isAead ? { aad: [aad] } : {};
  const plaintext = random.bytes(40);
  const sealed = cipher.encrypt(key, iv, plaintext, whole);
  const decryptions = [
    () => cipher.decrypt(key, iv, sealed, whole),
    () => streamed(random, cipher, 'decrypt', key, iv, sealed, inPieces),
  ];
  for (const decrypt of decryptions) expect(decrypt()).toEqual(plaintext);
  for (const bytes of [key, iv, aad, sealed.subarray(0, 40), sealed.subarray(40), sealed.subarray(-1)]) {
    if (bytes.length === 0) continue;
    const [at, bit] = [random.int(0, bytes.length - 1), 1 << random.int(1, 7)];
    bytes[at] ^= bit;
    for (const decrypt of decryptions) expect(codeOf(decrypt)).toBe('ERR_DECRYPT_FAILED');
    bytes[at] ^= bit;
  }
});

test.each(names.filter((name) => name.endsWith('CTS')))('%s is CBC with its end cut and rearranged', (name) => {
  const random = seeded(name);
  const cipher = Cipher.fetch(libctx, name);
  for (const length of [16, 17, 31, 32, 33, 48, 300]) {
    const [key, iv, plaintext] = [cipher.keyLength, 16, length].map(random.bytes);
    const missing = -length & 15;
    const filled = Buffer.concat([plaintext, new Uint8Array(missing)]);
    const blocks = nodeEncrypt(name.slice(0, -4), key, iv, filled, { padding: false });
    const [head, cut, last] = [blocks.subarray(0, -32), blocks.subarray(-32, -16 - missing), blocks.subarray(-16)];
    for (const [cts_mode, swapped] of Object.entries({ CS1: false, CS2: missing > 0, CS3: true })) {
      const ciphertext = Buffer.concat(swapped ? [head, last, cut] : [head, cut, last]);
      expectBothWays(random, cipher, { key, iv, plaintext, ciphertext, options: { cts_mode } });
    }
  }
});

test.each([
  ['AES-128-CTR', 'ffffffffffffffff fffffffffffffffd'],
  ['AES-128-CTR', '0000000000000000 00000000fffffffe'],
  ['ARIA-128-CTR', 'ffffffffffffffff fffffffffffffffd'],
  ['ChaCha20', 'fdffffff 01020304 0000000000000000'],
  ['ChaCha20', 'ffffffff ffffffff 0000000000000000'],
])("%s carries as OpenSSL's counter does from %s", (name, counter) => {
  const random = seeded(name);
  const cipher = Cipher.fetch(libctx, name);
  const [key, iv, plaintext] = [random.bytes(cipher.keyLength), fromHex(counter), random.bytes(700)];
  expectBothWays(random, cipher, { key, iv, plaintext, ciphertext: nodeEncrypt(name, key, iv, plaintext) });
});

test.each([0xfeff, 0xff00])('CCM encodes the length of %i bytes of AAD', (length) => {
  const random = seeded(length);
  const [key, iv, plaintext, aad] = [16, 12, 5, length].map(random.bytes);
  const options = { aad, taglen: 16 };
  const ciphertext = nodeEncrypt('AES-128-CCM', key, iv, plaintext, options);
  expectBothWays(random, Cipher.fetch(libctx, 'AES-128-CCM'), { key, iv, plaintext, ciphertext, options });
});

test('DES3-WRAP trades keys with node:crypto, under a fresh IV each time', () => {
  const [key, secret] = [24, 24].map(seeded('DES3-WRAP').bytes);
  const cipher = Cipher.fetch(libctx, 'DES3-WRAP');
  const wrapped = cipher.encrypt(key, null, secret);
  expect(toHex(createDecipheriv('des3-wrap', key, null).update(wrapped))).toBe(toHex(secret));
  expect(cipher.decrypt(key, null, nodeEncrypt('des3-wrap', key, null, secret))).toEqual(secret);
  expect(cipher.encrypt(key, null, secret)).not.toEqual(wrapped);
});

/** Multiplication in GCM's field: SP 800-38D, 6.3. */
function multiply(x, y) {
  let product = 0n;
  for (let bit = 127n, multiple = y; bit >= 0n; bit--) {
    if ((x >> bit) & 1n) product ^= multiple;
    multiple = (multiple >> 1n) ^ (multiple & 1n ? 0xe1n << 120n : 0n);
  }
  return product;
}

test.each(['AES-128', 'ARIA-128'])("%s-GCM wraps its counter's last word without a carry", (name) => {
  const random = seeded(name);
  const [key, plaintext] = [16, 200].map(random.bytes);
  const hashKey = BigInt(`0x${toHex(nodeEncrypt(`${name}-ECB`, key, null, new Uint8Array(16), { padding: false }))}`);
  let inverse = hashKey;
  for (let i = 0; i < 126; i++) inverse = multiply(multiply(inverse, inverse), hashKey);
  inverse = multiply(inverse, inverse);
  // An IV of 128 bits gives the first counter (IV * H + 128) * H, which is solved here for one about to wrap.
  const solved = multiply(multiply(0xfffffffcn, inverse) ^ 128n, inverse);
  const iv = fromHex(solved.toString(16).padStart(32, '0'));
  const ciphertext = nodeEncrypt(`${name}-GCM`, key, iv, plaintext, { taglen: 16 });
  const fourthMask = ciphertext.subarray(48, 64).map((byte, i) => byte ^ plaintext[48 + i]);
  expect(BigInt(`0x${toHex(fourthMask)}`)).toBe(hashKey);
  expectBothWays(random, Cipher.fetch(libctx, `${name}-GCM`), { key, iv, plaintext, ciphertext });
});

test.each(['AES-192-SIV', 'AES-192-GCM-SIV', 'AES-192-CCM'])('%s authenticates an empty message', (name) => {
  const random = seeded(name);
  const cipher = Cipher.fetch(libctx, name);
  const [key, iv, plaintext] = [cipher.keyLength, cipher.ivLength, 0].map(random.bytes);
  const ciphertext = cipher.encrypt(key, iv, plaintext);
  expectBothWays(random, cipher, { key, iv, plaintext, ciphertext });
  expect(codeOf(() => cipher.decrypt(key, iv, random.bytes(ciphertext.length)))).toBe('ERR_DECRYPT_FAILED');
});
