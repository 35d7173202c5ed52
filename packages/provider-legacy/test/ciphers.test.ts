import { spawnSync } from 'node:child_process';
import { legacyCiphers } from '@provender/algorithms/legacy-ciphers';
import { Cipher, LibCtx } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-legacy';
import { expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { run } from '../../../tools/src/testing/outside.js';
import { expectBothWays, knownAnswer } from '../../provider-default/test/cipher-trials.js';

const libctx = new LibCtx();
libctx.addBuiltin('legacy', OSSL_provider_init);
libctx.loadSync('legacy');

const fetch = (name) => Cipher.fetch(libctx, name);
const zeros = (length) => '00'.repeat(length);
const castKey = '0123456712345678234567893456789a';

test.each([
  ['FIPS 81', 'DES-CBC', '0123456789abcdef', '1234567890abcdef', toHex(utf8('Now is t')), 'e5c7cdde872bf27c'],
  ["Schneier's list", 'BF-ECB', zeros(8), '', zeros(8), '4ef997456198dd78'],
  ['RFC 2144', 'CAST5-ECB', castKey, '', '0123456789abcdef', '238b4fe5847e44b2'],
  ['RFC 2144', 'CAST5-ECB', castKey.slice(0, 20), '', '0123456789abcdef', 'eb6a711a2c02271b'],
  ['RFC 2144', 'CAST5-ECB', castKey.slice(0, 10), '', '0123456789abcdef', '7ac816d16e9b302e'],
  ["Lai's thesis", 'IDEA-ECB', '00010002000300040005000600070008', '', '0000000100020003', '11fbed2b01986de5'],
  ['RFC 2268', 'RC2-ECB', zeros(8), '', zeros(8), 'ebb773f993278eff', { keybits: 63 }],
  ['RFC 2268', 'RC2-ECB', '88', '', zeros(8), '61a8a244adacccf0', { keybits: 64 }],
  ['RFC 2268', 'RC2-ECB', '88bca90e90875a7f0f79c384627bafb2', '', zeros(8), '2269552ab0f85ca6'],
  ['RFC 6229', 'RC4-40', '0102030405', '', zeros(16), 'b2396305f03dc027ccc3524a0a1118a8'],
  ["Rivest's paper", 'RC5-ECB', zeros(16), '', zeros(8), '21a5dbee154b8f6d'],
  ['RFC 2040', 'RC5-CBC', '0102030405', zeros(8), 'ffffffffffffffff', '7875dbf6738c6478', { rounds: 8 }],
  [
    'RFC 2040',
    'RC5-CBC',
    '0102030405060708',
    '0102030405060708',
    '1020304050607080',
    '5ba0ca6bbe7f5fad',
    { rounds: 16 },
  ],
  ['RFC 4269', 'SEED-ECB', zeros(16), '', '000102030405060708090a0b0c0d0e0f', '5ebac6e0054e166819aff1cc6d346cdb'],
])('the answer of %s for %s', (_, name, ...answer) => {
  expectBothWays(seeded(name), fetch(name), knownAnswer(...answer));
});

const flag = '--openssl-legacy-provider';
const nodeHasLegacy = spawnSync(process.execPath, [flag, '-e', 'crypto.createHash("md4")']).status === 0;
const oracle = `
  const answers = JSON.parse(fs.readFileSync(0)).map(([name, ...inputs]) => {
    const [key, iv, plaintext] = inputs.map((hex) => Buffer.from(hex, 'hex'));
    const cipher = crypto.createCipheriv(name, key, iv);
    return Buffer.concat([cipher.update(plaintext), cipher.final()]).toString('hex');
  });
  console.log(JSON.stringify(answers));`;

test.skipIf(!nodeHasLegacy)("every cipher but RC5, which it lacks, agrees with Node.js's legacy provider", () => {
  const random = seeded('legacy');
  const keyRanges = { BF: [1, 72], CAST5: [5, 16], RC2: [1, 128], RC4: [1, 256] };
  const names = legacyCiphers.map(({ names }) => names[0]).filter((name) => !name.startsWith('RC5'));
  const cases = names.flatMap((name) => {
    const { keyLength, ivLength } = fetch(name);
    const [least, most] = keyRanges[name.split('-')[0]] ?? [keyLength, keyLength];
    return [keyLength, least, most, random.int(least, most), random.int(least, most)].map((length) => ({
      name,
      inputs: [length, ivLength, random.int(0, 200)].map(random.bytes),
    }));
  });
  // IDEA multiplies a zero as if it were 65536.
  cases.push({ name: 'IDEA-ECB', inputs: [16, 0, 16].map((length) => new Uint8Array(length)) });
  const input = JSON.stringify(cases.map(({ name, inputs }) => [name, ...inputs.map(toHex)]));
  const answers = JSON.parse(run(process.execPath, [flag, '-e', oracle], { input }).toString());
  for (const [i, { name, inputs }] of cases.entries()) {
    const [key, iv, plaintext] = inputs;
    expectBothWays(random, fetch(name), { key, iv, plaintext, ciphertext: fromHex(answers[i]) });
  }
});

test.each([
  ['DES-ECB', 16, {}, 'ERR_KEY_LENGTH'],
  ['BF-ECB', 0, {}, 'ERR_KEY_LENGTH'],
  ['BF-ECB', 73, {}, 'ERR_KEY_LENGTH'],
  ['CAST5-ECB', 17, {}, 'ERR_KEY_LENGTH'],
  ['RC4', 0, {}, 'ERR_KEY_LENGTH'],
  ['RC2-ECB', 16, { keybits: 1025 }, 'ERR_PARAM_INVALID'],
  ['RC5-ECB', 16, { rounds: 9 }, 'ERR_PARAM_INVALID'],
  ['BF-ECB', 16, { rounds: 8 }, 'ERR_PARAM_UNKNOWN'],
])('%s refuses a key of %i bytes with %o', (name, length, params, code) => {
  expect(codeOf(() => fetch(name).newCtx('encrypt', new Uint8Array(length), null, params))).toBe(code);
});

test.each([
  ['RC2-40-CBC', 'keybits', 40],
  ['RC5-CBC', 'rounds', 12],
])('%s tells its %s, and refuses a change once it has its key', (name, key, value) => {
  const ctx = fetch(name).newCtx('encrypt', new Uint8Array(16), new Uint8Array(8));
  expect(ctx.getParams([key])).toEqual({ [key]: value });
  expect(codeOf(() => ctx.setParams({ [key]: 16 }))).toBe('ERR_BAD_STATE');
});
