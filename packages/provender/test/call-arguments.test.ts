import { Cipher, createLibCtx, Digest, Key, Mac, toCryptoKey } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, seeded } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();
const [key, otherKey, iv, message] = [16, 16, 12, 20].map((length) => seeded('call arguments').bytes(length));
otherKey[0] ^= 1;
const hmac = Mac.fetch(libctx, 'HMAC');

describe.each([
  ['a digest', () => Digest.fetch(libctx, 'SHAKE128').newCtx({ xoflen: 8 })],
  ['a MAC', () => hmac.newCtx(key, { digest: 'SHA256' })],
  ['a cipher', () => Cipher.fetch(libctx, 'AES-128-CBC').newCtx('encrypt', key, key)],
])('final of %s', (_, start) => {
  test('refuses data, and the context still works', async () => {
    const ctx = start();
    expect(codeOf(() => ctx.final(message))).toBe('ERR_INVALID_ARGUMENT');
    await expect(ctx.finalAsync(message.buffer)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
    expect(ctx.final()).toEqual(start().final());
  });
});

test("a MAC's final can serve as a callback", async () => {
  const ctx = hmac.newCtx(key, { digest: 'SHA256' });
  const tag = await ctx.updateAsync(message).then(ctx.finalAsync.bind(ctx));
  expect(tag).toEqual(hmac.compute(key, message, { digest: 'SHA256' }));
});

test('a finished digest accepts empty params', () => {
  const sha256 = Digest.fetch(libctx, 'SHA256');
  const ctx = sha256.newCtx();
  ctx.final();
  expect(ctx.setParams({}).reset().update(message).final()).toEqual(sha256.digest(message));
});

test('GMAC keeps its IV for another key, and not for the key of its last tag', () => {
  const [gmac, params] = [Mac.fetch(libctx, 'GMAC'), { cipher: 'AES-128-GCM', iv }];
  const ctx = gmac.newCtx(key, params);
  ctx.final();
  const copy = ctx.reset(otherKey).dup();
  expect(codeOf(() => ctx.reset(key))).toBe('ERR_PARAM_MISSING');
  ctx.dispose();
  expect(copy.update(message).final()).toEqual(gmac.compute(otherKey, message, params));
  expect(codeOf(() => copy.reset())).toBe('ERR_PARAM_MISSING');
});

describe.each([
  [
    'an unrelated getter',
    (values) => {
      class Settings {
        get label() {
          return 'mine';
        }
      }
      return Object.assign(new Settings(), values);
    },
  ],
  ['an unrelated inherited key', (values) => Object.create({ ...values, comment: 'mine' })],
])('an object with %s', (_, wrap) => {
  test('serves as params', async () => {
    const expected = hmac.compute(key, message, { digest: 'SHA384' });
    expect(hmac.compute(key, message, wrap({ digest: 'SHA384' }))).toEqual(expected);
    const [gcm, params] = [Cipher.fetch(libctx, 'AES-128-GCM'), { aad: key, taglen: 12 }];
    expect(await gcm.encryptAsync(key, iv, message, wrap(params))).toEqual(gcm.encrypt(key, iv, message, params));
    expect((await Key.generateAsync(libctx, 'EC', wrap({ group: 'P-384' }))).bits).toBe(384);
  });

  test('serves as options and as limits', () => {
    const pair = Key.generate(libctx, 'ED25519');
    expect(pair.encode(wrap({ output: 'DER' }))).toEqual(pair.encode({ output: 'DER' }));
    expect(Key.import(libctx, 'ED25519', pair.export(), wrap({ selection: 'public' })).has('private')).toBe(false);
    expect(createLibCtx({ limits: wrap({ primeTests: 7 }) }).limits.primeTests).toBe(7);
  });

  test('is still refused for an unknown key of its own', () => {
    const params = Object.assign(wrap({ digest: 'SHA256' }), { colour: 1 });
    expect(codeOf(() => hmac.compute(key, message, params))).toBe('ERR_PARAM_UNKNOWN');
  });
});

test.each([{ selection: 'public' }, { name: 'Ed25519', usages: ['sign'] }, { extractable: false }])(
  "toCryptoKey refuses %o in the algorithm's place",
  async (options) => {
    const converting = toCryptoKey(Key.generate(libctx, 'ED25519'), options);
    await expect(converting).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
  },
);
