import { Cipher, Kdf, LibCtx } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { expectBothWays, knownAnswer } from './cipher-trials.js';

const libctx = new LibCtx();
libctx.addBuiltin('default', OSSL_provider_init);
libctx.loadSync('default');

const counting = (length) => toHex(Uint8Array.from({ length }, (_, i) => i));
const zeros = (length) => '00'.repeat(length);
const nibbles = '00112233445566778899aabbccddeeff';
const upAndDown = '0123456789abcdeffedcba9876543210';
const nistKey = '2b7e151628aed2a6abf7158809cf4f3c';
const nistBlock = '6bc1bee22e409f96e93d7e117393172a';
const nistCounter = 'f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff';
const teriyaki = toHex(utf8('chicken teriyaki'));
const order = (length) => toHex(utf8("I would like the General Gau's Chicken").subarray(0, length));
const sm4Nonce = '00001234567800000000abcd';
const sm4Message = ['aa', 'bb', 'cc', 'dd', 'ee', 'ff', 'ee', 'aa'].map((byte) => byte.repeat(8)).join('');
const sm4Aad = fromHex('feedfacedeadbeeffeedfacedeadbeefabaddad2');
const sm4Sector = `${nistBlock}ae2d8a571e03ac9c9eb76fac45af8e5130c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17`;

// biome-ignore format: a row is a source, a cipher, a key, an IV, a plaintext, a ciphertext with its tag, and options.
const answers = [
  ['FIPS 197', 'AES-128-ECB', counting(16), '', nibbles, '69c4e0d86a7b0430d8cdb78070b4c55a'],
  ['FIPS 197', 'AES-192-ECB', counting(24), '', nibbles, 'dda97ca4864cdfe06eaf70a0ec0d7191'],
  ['FIPS 197', 'AES-256-ECB', counting(32), '', nibbles, '8ea2b7ca516745bfeafc49904b496089'],
  ['SP 800-38A', 'AES-128-CBC', nistKey, counting(16), nistBlock, '7649abac8119b246cee98e9b12e9197d'],
  ['SP 800-38A', 'AES-128-CFB1', nistKey, counting(16), '6bc1', '68b3'],
  ['SP 800-38A', 'AES-128-CFB8', nistKey, counting(16), nistBlock, '3b79424c9c0dd436bace9e0ed4586a4f'],
  ['SP 800-38A', 'AES-128-OFB', nistKey, counting(16), nistBlock, '3b3fd92eb72dad20333449f8e83cfb4a'],
  ['SP 800-38A', 'AES-128-CTR', nistKey, nistCounter, nistBlock, '874d6191b620e3261bef6864990db6ce'],
  ['RFC 3962', 'AES-128-CBC-CTS', teriyaki, zeros(16), order(17), 'c6353568f2bf8cb4d8a580362da7ff7f97', { cts_mode: 'CS3' }],
  ['RFC 3962', 'AES-128-CBC-CTS', teriyaki, zeros(16), order(32),
    '39312523a78662d5be7fcbcc98ebf5a897687268d6ecccc0c07b25e25ecfe584', { cts_mode: 'CS3' }],
  ['the GCM paper', 'AES-128-GCM', zeros(16), zeros(12), zeros(16),
    '0388dace60b6a392f328c2b971b2fe78 ab6e47d42cec13bdf53a67b21257bddf'],
  ['SP 800-38C', 'AES-128-CCM', '404142434445464748494a4b4c4d4e4f', '10111213141516', '20212223', '7162015b 4dac255d',
    { taglen: 4, aad: fromHex(counting(8)) }],
  ['RFC 7253', 'AES-128-OCB', counting(16), 'bbaa99887766554433221101', counting(8),
    '6820b3657b6f615a 5725bda0d3b4eb3a257c9af1f8f03009', { aad: fromHex(counting(8)) }],
  ['RFC 5297', 'AES-128-SIV', `fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0${nistCounter}`, '', '112233445566778899aabbccddee',
    '40c02b9690c4dc04daef7f6afe5c 85632d07c6e8f37f950acd320a2ecc93', { aad: [fromHex(counting(40)).subarray(16)] }],
  ['RFC 8452', 'AES-128-GCM-SIV', `01${zeros(15)}`, `03${zeros(11)}`, `02${zeros(7)}`,
    '1e6daba35669f427 3b0a1a2560969cdf790d99759abd1508', { aad: fromHex('01') }],
  ['RFC 3394', 'AES-128-WRAP', counting(16), '', nibbles, '1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5'],
  ['RFC 5649', 'AES-192-WRAP-PAD', '5840df6e29b02af1ab493b705bf16ea1ae8338f4dcc176a8', '', '466f7250617369',
    'afbeb0f07dfbf5419200f2ccb50bb24f'],
  ["NIST's KWVS", 'AES-128-WRAP-INV', 'e88ba734ea243480a6129366753b58eb', '', 'd140ac16a44c1c2b3f47037ea8898a3e',
    '600861ee14320006f0ae55c46d5e1ebf3303751df7f038df'],
  ["NIST's KWVS", 'AES-128-WRAP-PAD-INV', '1c321a356b0ee25e30de2d618c1facbe', '', '42', '3ddf22da3080a1a5252574c76f833790'],
  ['RFC 5794', 'ARIA-128-ECB', counting(16), '', nibbles, 'd718fbd6ab644c739da95f3be6451778'],
  ['RFC 5794', 'ARIA-192-ECB', counting(24), '', nibbles, '26449c1805dbe7aa25a468ce263a9e79'],
  ['RFC 5794', 'ARIA-256-ECB', counting(32), '', nibbles, 'f92bd7c79fb72e2f2b8f80c1972d24fc'],
  ['RFC 3713', 'CAMELLIA-128-ECB', upAndDown, '', upAndDown, '67673138549669730857065648eabe43'],
  ['RFC 3713', 'CAMELLIA-192-ECB', `${upAndDown}0011223344556677`, '', upAndDown, 'b4993401b3e996f84ee5cee7d79b09b9'],
  ['RFC 3713', 'CAMELLIA-256-ECB', upAndDown + nibbles, '', upAndDown, '9acc237dff16d76c20ef7c919e3a7509'],
  ['GB/T 32907', 'SM4-ECB', upAndDown, '', upAndDown, '681edf34d206965e86b3e94f536e4246'],
  ['RFC 8998', 'SM4-GCM', upAndDown, sm4Nonce, sm4Message,
    `17f399f08c67d5ee19d0dc9969c4bb7d5fd46fd3756489069157b282bb200735
     d82710ca5c22f0ccfa7cbf93d496ac15a56834cbcf98c397b4024a2691233b8d 83de3541e4c2b58177e065a9bf7b62ec`, { aad: sm4Aad }],
  ['RFC 8998', 'SM4-CCM', upAndDown, sm4Nonce, sm4Message,
    `48af93501fa62adbcd414cce6034d895dda1bf8f132f042098661572e7483094
     fd12e518ce062c98acee28d95df4416bed31a2f04476c18bb40c84a74b97dc5b 16842d4fa186f56ab33256971fa110f4`,
    { aad: sm4Aad, taglen: 16 }],
  ['GB/T 17964', 'SM4-XTS', nistKey + counting(16), nistCounter, sm4Sector,
    'e9538251c71d7b80bbe4483fef497bd12c5c581bd6242fc51e08964fb4f60fdb0ba42f63499279213d318d2c11f6886e903be7f93a1b3479'],
  ['OpenSSL', 'SM4-XTS', nistKey + counting(16), nistCounter, sm4Sector,
    'e9538251c71d7b80bbe4483fef497bd1b3db1a3e60408c575d63ff7db39f83260869f9e2585fec9f0b863bf8fd784b8627d16c0db6d2cfc7',
    { xts_standard: 'IEEE' }],
  ['SP 800-67', 'DES-EDE3-ECB', '0123456789abcdef23456789abcdef01456789abcdef0123', '', toHex(utf8('The qufc')),
    'a826fd8ce53b855f'],
  ['RFC 8439', 'ChaCha20', counting(32), '01000000 000000090000004a00000000', zeros(16), '10f1e7e4d13b5915500fdd1fa32071c4'],
  ['its definition', 'NULL', '', '', nibbles, nibbles],
];

test.each(answers)('the answer of %s for %s', (_, name, ...answer) => {
  expectBothWays(seeded(name), Cipher.fetch(libctx, name), knownAnswer(...answer));
});

describe('BCRYPT-PBKDF', () => {
  const derive = (length, params) =>
    Kdf.fetch(libctx, 'BCRYPT-PBKDF').derive(length, { pass: utf8('password'), salt: utf8('salt'), ...params });

  test("gives OpenBSD's answers, for one block and for two interleaved", () => {
    expect(toHex(derive(32, { iter: 4 }))).toBe('5bbf0cc293587f1c3635555c27796598d47e579071bf427e9d8fbe842aba34d9');
    expect(toHex(derive(64, { iter: 8 }))).toBe(
      'e1367ec5151a33faac4cc1c144cd23fa15d5548493ecc99b9b5d9c0d3b27bec7' +
        '6227ea66088b849b20ab7aa478010246e74bba51723fefa9f9474d6508845e8d',
    );
  });

  test('refuses what OpenBSD refuses', () => {
    expect(codeOf(() => derive(1025, { iter: 1 }))).toBe('ERR_KEY_LENGTH');
    expect(codeOf(() => derive(32, { iter: 0 }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => derive(32, { iter: 1, salt: new Uint8Array() }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => derive(32, {}))).toBe('ERR_PARAM_MISSING');
  });
});
