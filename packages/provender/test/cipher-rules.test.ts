import crypto from 'node:crypto';
import { defineProvider, wipe } from '@provender/core/provider';
import { OSSL_provider_init as portable } from '@provender/provider-default';
import { OSSL_provider_init as legacy } from '@provender/provider-legacy';
import { OSSL_provider_init as platform } from '@provender/provider-node';
import { OSSL_provider_init as wasm } from '@provender/provider-wasm';
import { OSSL_provider_init as webcrypto } from '@provender/provider-webcrypto';
import { aesRules, defineCiphers } from '@provender/rules/ciphers';
import { Cipher, createLibCtx, LibCtx, Mac, makeParam } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex } from '../../../tools/src/testing/data.js';

const { bytes } = seeded('cipher rules');
const join = (...parts) => new Uint8Array(Buffer.concat(parts));
const inits = { default: portable, legacy, node: platform, wasm, webcrypto };

/** A cipher of one provider in a context of its own, with a key, an IV and the codes of the context's warnings. */
async function setUp(provider, name) {
  const warnings: string[] = [];
  const hooks = { warning: ({ code }) => warnings.push(code) };
  const libctx =
    provider === 'auto' ? createLibCtx({ hooks }) : new LibCtx({ hooks }).addBuiltin(provider, inits[provider]);
  if (provider !== 'auto') await libctx.load(provider);
  const cipher = await Cipher.fetchAsync(libctx, name);
  return { cipher, key: bytes(cipher.keyLength), iv: bytes(cipher.ivLength), warnings };
}

const failure = (call) =>
  (async () => call())().then(
    () => 'no error',
    (error) => error.code,
  );

function sealedByNode(name, key, iv, aad, message) {
  const native = crypto.createCipheriv(name, key, iv, { authTagLength: 16 }).setAAD(aad);
  return { body: join(native.update(message), native.final()), tag: join(native.getAuthTag()) };
}

const aeads = [
  ...['default', 'node', 'webcrypto', 'auto'].map((provider) => [provider, 'AES-256-GCM']),
  ...['default', 'node', 'wasm', 'auto'].map((provider) => [provider, 'ChaCha20-Poly1305']),
];

describe.each(aeads)('%s %s', (provider, name) => {
  test.each([
    [0, 0],
    [21, 100],
    [5, 65_531],
    [5, 65_532],
    [70_001, 0],
    [70_001, 70_003],
  ])('checks a tag that comes last, after %i bytes of AAD and %i of message', async (aadLength, length) => {
    const { cipher, key, iv, warnings } = await setUp(provider, name);
    const [aad, message] = [bytes(aadLength), bytes(length)];
    const { body, tag } = sealedByNode(name, key, iv, aad, message);
    async function open(given) {
      const ctx = cipher.newCtx('decrypt', key, iv);
      for (const piece of [aad.subarray(0, 3), aad.subarray(3)]) await ctx.updateAadAsync(piece);
      const parts = [await ctx.updateAsync(body.subarray(0, 7)), await ctx.updateAsync(body.subarray(7))];
      if (cipher.mode !== 'gcm') ctx.setParams({ taglen: given.length });
      return join(...parts, await ctx.setTag(given).finalAsync());
    }
    for (const given of [tag, tag.subarray(0, 12)]) {
      expect(Buffer.compare(await open(given), message)).toBe(0);
      expect(await failure(() => open(given.with(-1, given.at(-1) ^ 1)))).toBe('ERR_DECRYPT_FAILED');
    }
    expect(warnings).toEqual([]);
  });

  test('holds a decryption to the length of tag that it declared', async () => {
    const { cipher, key, iv } = await setUp(provider, name);
    const start = () => cipher.newCtx('decrypt', key, iv, { taglen: 16 });
    expect(await failure(() => start().setTag(bytes(12)).finalAsync())).toBe('ERR_TAG_LENGTH');
    const ctx = start();
    await ctx.updateAsync(bytes(1));
    expect(await failure(() => ctx.setParams({ taglen: 12 }).setTag(bytes(12)).finalAsync())).toBe('ERR_TAG_LENGTH');
  });

  test('does not let the param "tag" shorten the tag of an encryption', async () => {
    const { cipher, key, iv, warnings } = await setUp(provider, name);
    const encrypt = (options) => cipher.encryptAsync(key, iv, bytes(0), options);
    expect(await failure(() => encrypt({ tag: bytes(12) }))).toBe('ERR_TAG_LENGTH');
    expect(await encrypt({ tag: bytes(16) })).toEqual(await encrypt(undefined));
    expect(warnings).toEqual(['WARN_PARAM_IGNORED']);
  });

  test('after final, cuts a tag short and takes no other', async () => {
    const { cipher, key, iv } = await setUp(provider, name);
    const ctx = cipher.newCtx('encrypt', key, iv);
    await ctx.finalAsync();
    const tag = await ctx.getTagAsync();
    expect(await ctx.setParams({ taglen: 12 }).getTagAsync()).toEqual(tag.subarray(0, 12));
    const opening = cipher.newCtx('decrypt', key, iv).setTag(tag);
    await opening.finalAsync();
    expect(await failure(() => opening.setTag(bytes(16)).getParamsAsync())).toBe('ERR_BAD_STATE');
  });

  test('reports a wrong key before an input that is too short', async () => {
    const { cipher, key, iv } = await setUp(provider, name);
    expect(await failure(() => cipher.decryptAsync(key.subarray(1), iv, bytes(3)))).toBe('ERR_KEY_LENGTH');
    expect(await failure(() => cipher.decryptAsync(key, iv, bytes(3)))).toBe('ERR_DECRYPT_FAILED');
  });

  test('leaves its outputs alone when it is copied and disposed of', async () => {
    const { cipher, key, iv } = await setUp(provider, name);
    const [aad, message] = [bytes(9), bytes(200)];
    const { body, tag } = sealedByNode(name, key, iv, aad, message);
    const first = await cipher.newCtx('encrypt', key, iv).updateAadAsync(aad);
    const parts = [await first.updateAsync(message.subarray(0, 99))];
    const second = first.dup();
    first.dispose();
    parts.push(await second.updateAsync(message.subarray(99)), await second.finalAsync(), await second.getTagAsync());
    parts.push((await second.getParamsAsync(['iv'])).iv);
    second.dispose();
    await new Promise(setImmediate);
    expect(join(...parts)).toEqual(join(body, tag, iv));
  });
});

describe.each(['default', 'node', 'webcrypto', 'auto'])('GCM in %s', (provider) => {
  test.each([4, 8])('warns of a tag of %i bytes unless it was declared', async (length) => {
    const { cipher, key, iv, warnings } = await setUp(provider, 'AES-128-GCM');
    const tag = await cipher.encryptAsync(key, iv, bytes(0), { taglen: length });
    await cipher.newCtx('decrypt', key, iv, { taglen: length }).setTag(tag).finalAsync();
    expect(warnings).toEqual([]);
    await cipher.newCtx('decrypt', key, iv).setTag(tag).finalAsync();
    expect(warnings).toEqual(['WARN_SHORT_TAG']);
  });

  test('draws an IV only where the caller can read it', async () => {
    const { cipher, key } = await setUp(provider, 'AES-128-GCM');
    const params = { 'iv-generated': 1 };
    expect(await failure(() => cipher.encryptAsync(key, null, bytes(5), params))).toBe('ERR_PARAM_INVALID');
    const ctx = cipher.newCtx('encrypt', key, null, params);
    await ctx.finalAsync();
    const { iv } = await ctx.getParamsAsync(['iv']);
    expect(await ctx.getTagAsync()).toEqual(sealedByNode('AES-128-GCM', key, iv, bytes(0), bytes(0)).tag);
  });
});

test.each([1, 16, 128])('node computes the tag of a long GCM message with an IV of %i bytes', async (ivLength) => {
  const { cipher, key } = await setUp('node', 'AES-192-GCM');
  const [iv, message] = [bytes(ivLength), bytes(70_001)];
  const { body, tag } = sealedByNode('AES-192-GCM', key, iv, bytes(0), message);
  const ctx = cipher.newCtx('decrypt', key, iv);
  expect(Buffer.compare(join(ctx.update(body), ctx.setTag(tag.subarray(0, 13)).final()), message)).toBe(0);
});

test('node copies an AEAD up to 64 KiB, and beyond that says so and carries on', async () => {
  const { cipher, key, iv } = await setUp('node', 'AES-128-GCM');
  const [aad, message] = [bytes(36), bytes(65_501)];
  const ctx = cipher.newCtx('encrypt', key, iv).updateAad(aad);
  ctx.update(message.subarray(0, -1));
  const copy = ctx.dup();
  copy.update(message.subarray(-1));
  expect(codeOf(() => copy.dup())).toBe('ERR_UNSUPPORTED');
  copy.final();
  expect(copy.getTag()).toEqual(sealedByNode('AES-128-GCM', key, iv, aad, message).tag);
});

describe.each(['node', 'auto'])('%s', (provider) => {
  const names = ['AES-128-ECB', 'AES-128-CBC', 'AES-128-CFB', 'AES-128-OFB', 'AES-256-CTR', 'DES3', 'ChaCha20'];

  test.each(names)('copies %s and reports its IV at any position', async (name) => {
    const { cipher, key, iv } = await setUp(provider, name);
    const { cipher: reference } = await setUp('default', name);
    // The counters of CTR and ChaCha20 carry in the second block.
    iv.fill(0xff);
    for (const purpose of ['encrypt', 'decrypt']) {
      const theirs = reference.newCtx(purpose, key, iv);
      let ours = cipher.newCtx(purpose, key, iv);
      for (const piece of [0, 5, 11, 48, 1, 70_000, 30, 1].map(bytes)) {
        expect(Buffer.compare(ours.update(piece), theirs.update(piece))).toBe(0);
        const original = ours;
        ours = original.dup();
        original.dispose();
        expect(ours.getParams()).toEqual(theirs.getParams());
      }
    }
  });
});

describe.each(['default', 'node', 'auto'])('padding in %s', (provider) => {
  test('can be turned off until final, but not on once the last block is out', async () => {
    const { cipher, key, iv } = await setUp(provider, 'AES-128-CBC');
    const message = bytes(32);
    const ciphertext = cipher.encrypt(key, iv, message, { padding: false });
    const ctx = cipher.newCtx('decrypt', key, iv);
    expect(join(ctx.update(ciphertext), ctx.setParams({ padding: false }).final())).toEqual(message);
    expect(codeOf(() => ctx.setParams({ padding: true }))).toBe('ERR_BAD_STATE');
    const unpadded = cipher.newCtx('decrypt', key, iv, { padding: false });
    unpadded.update(cipher.encrypt(key, iv, message));
    expect(codeOf(() => unpadded.setParams({ padding: true }).final())).toBe('ERR_BAD_STATE');
  });

  test('is not mistaken for a tag', async () => {
    const { cipher, key, iv } = await setUp(provider, 'AES-128-CBC');
    expect(codeOf(() => cipher.newCtx('decrypt', key, iv).setTag(bytes(16)))).toBe('ERR_UNSUPPORTED');
  });
});

test.each(['AES-128-OCB', 'ChaCha20-Poly1305'])('%s takes a short tag only once it is declared', async (name) => {
  const { cipher, key, iv } = await setUp('default', name);
  for (const taglen of [1, 8, 15]) {
    const tag = cipher.encrypt(key, iv, bytes(0), { taglen });
    expect(codeOf(() => cipher.newCtx('decrypt', key, iv).setTag(tag))).toBe('ERR_TAG_LENGTH');
    expect(codeOf(() => cipher.newCtx('decrypt', key, iv, { tag }))).toBe('ERR_TAG_LENGTH');
    expect(cipher.newCtx('decrypt', key, iv, { taglen }).setTag(tag).final()).toHaveLength(0);
  }
});

test.each([
  ['default', 'AES-128-CBC-CTS', { cts_mode: 'CS3' }],
  ['default', 'AES-128-CCM', { taglen: 16 }],
  ['default', 'AES-128-OCB', { taglen: 12 }],
  ['legacy', 'RC2-CBC', { keybits: 40 }],
  ['legacy', 'RC5-CBC', { rounds: 16 }],
])('%s %s refuses %o after final', async (provider, name, params) => {
  const { cipher, key, iv } = await setUp(provider, name);
  const ctx = cipher.newCtx('encrypt', key, iv);
  ctx.update(bytes(32));
  ctx.final();
  expect(codeOf(() => ctx.setParams(params))).toBe('ERR_BAD_STATE');
});

test('a whole message drops none of its options', async () => {
  const { cipher, key, iv, warnings } = await setUp('default', 'AES-128-GCM');
  const [aad, message] = [bytes(4), bytes(4)];
  const sealed = cipher.encrypt(key, iv, message, null);
  expect(codeOf(() => cipher.encrypt(key, iv, message, new Map([['aad', aad]])))).toBe('ERR_INVALID_ARGUMENT');
  expect(codeOf(() => cipher.encrypt(key, iv, message, [makeParam('aad', aad)]))).toBe('ERR_PARAM_INVALID');
  expect(cipher.encrypt(key, iv, message, Object.create({ aad, taglen: 12 }))).toEqual(
    cipher.encrypt(key, iv, message, { aad, taglen: 12 }),
  );
  expect(cipher.decrypt(key, iv, sealed, [makeParam('aad', aad)])).toEqual(message);
  expect(cipher.decrypt(key, iv, sealed, { tag: bytes(16) })).toEqual(message);
  expect(warnings).toEqual(['WARN_PARAM_IGNORED', 'WARN_PARAM_IGNORED']);
});

test("a third party's async block function gets names, padding and checks from the rules", async () => {
  const stream = (key) => ({
    update: async (blocks, { encrypting }) =>
      join(
        (encrypting ? crypto.createCipheriv : crypto.createDecipheriv)('aes-128-ecb', key, null)
          .setAutoPadding(false)
          .update(blocks),
      ),
    clone: () => stream(key.slice()),
    destroy: () => wipe(key),
  });
  const algorithms = defineCiphers(aesRules(), ({ kind, keyLength }) =>
    kind === 'ecb' && keyLength === 16 ? { async: true, start: (key) => stream(key.slice()) } : undefined,
  );
  inits.device = defineProvider({ name: 'device', version: '1.0.0', algorithms });
  const { cipher, key } = await setUp('device', '2.16.840.1.101.3.4.1.1');
  const message = bytes(21);
  const ciphertext = (await setUp('default', 'AES-128-ECB')).cipher.encrypt(key, null, message);
  expect(await cipher.encryptAsync(key, null, message)).toEqual(ciphertext);
  expect(await cipher.decryptAsync(key, null, ciphertext)).toEqual(message);
  expect(await failure(() => cipher.decryptAsync(key, null, ciphertext.subarray(1)))).toBe('ERR_DATA_LENGTH');
});

test('Poly1305 is exact where its sum is next to the modulus', () => {
  const mac = Mac.fetch(createLibCtx(), 'POLY1305', 'provider=default');
  const prime = 2n ** 130n - 5n;
  const toNumber = (little) => BigInt(`0x0${toHex(little.toReversed())}`);
  for (const r of ['01', '02', 'ff'.repeat(16)]) {
    for (const s of ['00', 'ff']) {
      for (let low = 0xf0; low <= 0xff; low++) {
        for (const length of [15, 16, 32, 33, 4096]) {
          const key = fromHex(r.padEnd(32, '0') + s.repeat(16));
          const message = new Uint8Array(length).fill(0xff).with(0, low);
          const clamped = toNumber(key.subarray(0, 16)) & 0x0ffffffc0ffffffc0ffffffc0fffffffn;
          let sum = 0n;
          for (let at = 0; at < length; at += 16) {
            sum = ((sum + toNumber(Uint8Array.of(...message.subarray(at, at + 16), 1))) * clamped) % prime;
          }
          expect(toNumber(mac.compute(key, message))).toBe(BigInt.asUintN(128, sum + toNumber(key.subarray(16))));
        }
      }
    }
  }
});
