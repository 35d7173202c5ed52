import { createCipheriv } from 'node:crypto';
import { Kdf, LibCtx, Rand, randomBytes } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { codeOf, fromHex, seeded, toHex } from '../../../tools/src/testing/data.js';

const libctx = new LibCtx();
libctx.addBuiltin('default', OSSL_provider_init);
libctx.loadSync('default');
const generator = (name, params, parent) => Rand.fetch(libctx, name).newCtx(params, parent);
const seedings = (ctx) => ctx.getParams(['reseed_counter']).reseed_counter;
const [entropy, nonce] = [seeded('entropy').bytes(48), seeded('nonce').bytes(16)];
const fixed = (params) =>
  generator('TEST-RAND', { strength: 256, test_entropy: entropy, test_nonce: nonce, ...params });
const aes = { cipher: 'AES-256-CTR' };

afterEach(() => vi.useRealTimers());

describe.each([
  ['CTR-DRBG', aes],
  ['HASH-DRBG', { digest: 'SHA256' }],
  ['HMAC-DRBG', { digest: 'SHA256' }],
])('%s', (name, params) => {
  test('splits a large request into those of the largest size', () => {
    const [whole, split] = [generator(name, params, fixed()), generator(name, params, fixed())];
    expect(toHex(whole.generate(65_536 + 5))).toBe(toHex(split.generate(65_536)) + toHex(split.generate(5)));
  });

  test('differs each time that the platform seeds it', () => {
    const ctx = generator(name, params).instantiate({ strength: 256 });
    expect(ctx.getParams()).toMatchObject({ state: 1, strength: 256, max_request: 65_536, min_entropylen: 32 });
    const first = ctx.generate(32);
    expect(ctx.uninstantiate().getParams(['state'])).toEqual({ state: 0 });
    expect(ctx.instantiate().generate(32)).not.toEqual(first);
  });
});

test('CTR-DRBG without its derivation function is AES-CTR from the updated state', () => {
  const stream = (state, length) => {
    const counter = Buffer.from(state.subarray(32));
    counter.writeUInt32BE(counter.readUInt32BE(12) + 1, 12);
    return createCipheriv('aes-256-ctr', state.subarray(0, 32), counter).update(Buffer.alloc(length));
  };
  const state = stream(new Uint8Array(48), 48).map((byte, index) => byte ^ entropy[index]);
  const ctx = generator('CTR-DRBG', { ...aes, use_derivation_function: 0 }, fixed());
  expect(toHex(ctx.generate(70))).toBe(toHex(stream(state, 70)));
  expect(codeOf(() => ctx.generate(1, { input: new Uint8Array(49) }))).toBe('ERR_DATA_LENGTH');
});

test.each([
  [
    'CTR-DRBG',
    { cipher: 'AES-128-CTR' },
    ['890eb067acf7382eff80b0c73bc872c6', 'aad471ef3ef1d203'],
    [64, 'a5514ed7095f64f3d0d3a5760394ab42'],
  ],
  [
    'HASH-DRBG',
    { digest: 'SHA256' },
    ['a65ad0f345db4e0effe875c3a2e71f42c7129d620ff5c119a9ef55f05185e0fb', '8581f9317517276e06e9607ddbcbcc2e'],
    [128, 'd3e160c35b99f340b2628264d1751060'],
  ],
])("%s starts its second output as in NIST's first case without reseeding", (name, params, seed, [length, start]) => {
  const ctx = generator(name, params, fixed({ test_entropy: fromHex(seed[0]), test_nonce: fromHex(seed[1]) }));
  ctx.generate(length);
  expect(toHex(ctx.generate(length).subarray(0, 16))).toBe(start);
});

test('HMAC-DRBG agrees with the KDF of RFC 6979', () => {
  expect(generator('HMAC-DRBG', { digest: 'SHA384' }, fixed()).generate(99)).toEqual(
    Kdf.fetch(libctx, 'HMAC-DRBG-KDF').derive(99, { digest: 'SHA384', entropy, nonce }),
  );
});

test.each([
  ['enough requests', (ctx) => ctx.generate(1)],
  ['enough time', () => vi.setSystemTime(Date.now() + 60_000)],
  ['the clock going back', () => vi.setSystemTime(Date.now() - 1000)],
  ['a reseed of its parent', (_, parent) => parent.reseed()],
])('a DRBG reseeds after %s', (_, cause) => {
  vi.useFakeTimers();
  const parent = generator('HASH-DRBG', { digest: 'SHA256' }, generator('SEED-SRC').instantiate()).instantiate();
  const ctx = generator('CTR-DRBG', { ...aes, reseed_requests: 3, reseed_time_interval: 60 }, parent);
  ctx.generate(1);
  ctx.generate(1);
  cause(ctx, parent);
  expect(seedings(ctx)).toBe(1);
  ctx.generate(1);
  expect(seedings(ctx)).toBe(2);
});

test('prediction resistance reseeds the whole chain', () => {
  const parent = generator('CTR-DRBG', aes).instantiate();
  const child = generator('CTR-DRBG', aes, parent).instantiate();
  child.generate(1, { predictionResistance: true });
  expect([seedings(parent), seedings(child)]).toEqual([2, 2]);
});

test('TEST-RAND gives its bytes once', () => {
  const ctx = fixed().instantiate();
  expect(toHex(ctx.generate(8)) + toHex(ctx.generate(40))).toBe(toHex(entropy));
  expect(codeOf(() => ctx.generate(1))).toBe('ERR_DATA_LENGTH');
});

test('randomBytes serves any length with this provider alone', () => {
  expect([0, 1, 70_000].map((length) => randomBytes(libctx, length).length)).toEqual([0, 1, 70_000]);
  expect(new Set(Array.from({ length: 600 }, () => toHex(randomBytes(libctx, 16)))).size).toBe(600);
});

test.each([
  ['no cipher', () => generator('CTR-DRBG').instantiate(), 'ERR_PARAM_MISSING'],
  ['another mode', () => generator('CTR-DRBG', { cipher: 'AES-256-CBC' }), 'ERR_PARAM_INVALID'],
  ['an XOF', () => generator('HASH-DRBG', { digest: 'SHAKE256' }), 'ERR_PARAM_INVALID'],
  [
    'too much strength',
    () => generator('HMAC-DRBG', { digest: 'SHA1' }).generate(1, { strength: 192 }),
    'ERR_INVALID_ARGUMENT',
  ],
  ['a weak parent', () => generator('CTR-DRBG', aes, fixed({ strength: 128 })).instantiate(), 'ERR_INVALID_ARGUMENT'],
  ['short entropy', () => generator('CTR-DRBG', aes, fixed({ test_entropy: nonce })).instantiate(), 'ERR_DATA_LENGTH'],
  ['a short nonce', () => generator('CTR-DRBG', aes, fixed({ test_nonce: 'n' })).instantiate(), 'ERR_DATA_LENGTH'],
  [
    'no nonce and no entropy in its place',
    () => generator('CTR-DRBG', aes, fixed({ test_nonce: undefined, test_entropy: new Uint8Array(32) })).instantiate(),
    'ERR_DATA_LENGTH',
  ],
  ['a second instantiation', () => generator('CTR-DRBG', aes).instantiate().instantiate(), 'ERR_BAD_STATE'],
  ['a new cipher while in use', () => generator('CTR-DRBG', aes).instantiate().setParams(aes), 'ERR_BAD_STATE'],
  ['a parent for SEED-SRC', () => generator('SEED-SRC', undefined, fixed()), 'ERR_INVALID_ARGUMENT'],
])('%s is refused', (_, call, code) => {
  expect(codeOf(call)).toBe(code);
});
