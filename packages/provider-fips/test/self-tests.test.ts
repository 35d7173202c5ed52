import { Cipher, Digest, Kdf, Key, Mac, OperationIds, Rand, randomBytes } from '@provender/core';
import { describe, expect, test } from 'vitest';
import { codeOf, seeded } from '../../../tools/src/testing/data.js';
import { bytes, failsWith, withFips } from './contexts.js';

const FAILED = 'ERR_SELF_TEST_FAILED';
const labelOf = ({ type, name }) => `${type} ${name}`;

/** Does something in a healthy module while one test is corrupt, and checks the error state that follows. */
async function expectErrorState(label, provoke) {
  let isArmed = false;
  const params = { 'dsa-sign-disabled': 0 };
  const { libctx, provider, events } = await withFips({
    params,
    corrupt: (event) => isArmed && labelOf(event) === label,
  });
  const sha256 = Digest.fetch(libctx, 'SHA256');
  const running = sha256.newCtx();
  isArmed = true;
  expect(() => provoke(libctx, provider)).toThrow(failsWith(FAILED, label.split(' ')[1]));
  expect(labelOf(events.find(({ phase }) => phase === 'Fail'))).toBe(label);
  isArmed = false;
  const services = [
    () => sha256.digest(bytes(1)),
    () => running.update(bytes(1)),
    () => randomBytes(libctx, 1),
    () => provider.selfTest(),
  ];
  expect(services.map(codeOf)).toEqual(services.map(() => FAILED));
  expect(provider.getParams().status).toBe(0);
}

const healthy = await withFips();
const atLoad = healthy.passed();
healthy.provider.selfTest();
const onDemand = [...new Set(healthy.passed().slice(atLoad.length))];

describe('known-answer tests', () => {
  test('wait for the first use, and then run once', async () => {
    expect(atLoad).toEqual(['KAT_Digest SHA2', 'KAT_Integrity HMAC', 'Module_Integrity HMAC']);
    const { libctx, events } = await withFips();
    events.length = 0;
    for (const id of Object.values(OperationIds)) libctx.list(id);
    expect(libctx.list(Cipher).every(({ keyLength }) => keyLength > 0)).toBe(true);
    for (const _ of [1, 2]) Digest.fetch(libctx, 'SHA3-512').digest(bytes(1));
    expect(events).toEqual(['Start', 'Corrupt', 'Pass'].map((phase) => ({ phase, type: 'KAT_Digest', name: 'SHA3' })));
  });

  test('stand before what an algorithm builds on', () =>
    expectErrorState('KAT_Digest SHA3', (libctx) =>
      Kdf.fetch(libctx, 'HKDF').derive(16, { digest: 'SHA3-256', key: bytes(16) }),
    ));

  test('all run on demand', () => expect(onDemand.length).toBeGreaterThanOrEqual(54));

  test.each(onDemand)('%s can be failed', (label) => expectErrorState(label, (_, provider) => provider.selfTest()));

  test.each(atLoad)('%s can fail the load', (label) =>
    expect(withFips({ corrupt: (event) => labelOf(event) === label })).rejects.toEqual(failsWith(FAILED)),
  );
});

describe.each([
  ['RSA', 'RSA-PSS', { bits: 1024, 'key-check': 0 }],
  ['ECDSA', 'EC', { group: 'P-256' }],
  ['EDDSA', 'ED25519', {}],
  ['DSA', 'DSA', { pbits: 1024, qbits: 160, 'key-check': 0 }],
  ['DH', 'DH', { group: 'ffdhe2048' }],
  ['XDH', 'X25519', {}],
  ['ML-KEM', 'ML-KEM-768', {}],
  ['ML-KEM', 'X25519MLKEM768', {}],
  ['ML-DSA', 'ML-DSA-44', {}],
  ['SLH-DSA', 'SLH-DSA-SHA2-128f', {}],
])('the pairwise test %s of %s', (name, type, params) => {
  test('leaves a sound key', () => {
    healthy.events.length = 0;
    expect(
      Key.generate(healthy.libctx, type, { ...params, ...(type === 'DSA' && { 'sign-check': 0 }) }).validate(),
    ).toBe(true);
    expect(healthy.passed()).toContain(`Conditional_PCT ${name}`);
  });

  test('can be failed', () =>
    expectErrorState(`Conditional_PCT ${name}`, (libctx) => Key.generate(libctx, type, params)));
});

test('without conditional errors, a failed pairwise test costs only the key', async () => {
  const corrupt = ({ type }) => type === 'Conditional_PCT';
  const { libctx, provider } = await withFips({ params: { 'conditional-errors': 0 }, corrupt });
  expect(() => Key.generate(libctx, 'ED25519')).toThrow(failsWith(FAILED, 'discarded'));
  expect(provider.getParams().status).toBe(1);
});

describe('health tests', () => {
  const noise = seeded('health');
  const spoiling = (change) => (length) => noise.bytes(length).map(change);

  test.each([
    ['is stuck for a while', spoiling((byte, at) => (at >= 100 && at < 108 ? 7 : byte))],
    ['favours one value', spoiling((byte, at) => (at % 8 === 0 ? 7 : byte))],
    ['starts over at each call', (length) => seeded(1).bytes(length)],
  ])('stop the module if the source %s', async (_, entropy) => {
    const { libctx, provider } = await withFips({ hooks: { entropy } });
    expect(() => randomBytes(libctx, 16)).toThrow(failsWith(FAILED, 'RNG'));
    expect(provider.getParams()).toMatchObject({ status: 0, 'failed-self-test': 'RNG (Continuous_RNG_Test)' });
  });

  test('go on after the start', async () => {
    const { libctx } = await withFips();
    const drbg = Rand.fetch(libctx, 'HASH-DRBG').newCtx({ digest: 'SHA256' }).instantiate();
    libctx.hooks.entropy = (length) => new Uint8Array(length);
    expect(codeOf(() => drbg.reseed())).toBe(FAILED);
  });

  test('are offered as CRNG-TEST', async () => {
    const { libctx } = await withFips();
    const source = Rand.fetch(libctx, 'TEST-RAND')
      .newCtx({ strength: 256, test_entropy: bytes(32) })
      .instantiate();
    const tested = Rand.fetch(libctx, 'CRNG-TEST').newCtx(undefined, source).instantiate();
    expect(tested.generate(32)).toEqual(bytes(32));
    expect(codeOf(() => tested.generate(32))).toBe(FAILED);
  });
});

test('the error state reaches all that was made before, and nothing else', async () => {
  const { libctx, provider } = await withFips();
  await libctx.load('default');
  const key = Key.generate(libctx, 'ED25519');
  const mac = Mac.fetch(libctx, 'HMAC').newCtx(bytes(32), { digest: 'SHA256' });
  const cipher = Cipher.fetch(libctx, 'AES-128-CTR').newCtx('encrypt', bytes(16), bytes(16));
  libctx.hooks.selfTest = () => false;
  expect(codeOf(() => provider.selfTest())).toBe(FAILED);
  const services = [
    () => key.sign(bytes(1)),
    () => key.export(),
    () => mac.dup(),
    () => mac.final(),
    () => cipher.update(bytes(1)),
  ];
  expect(services.map(codeOf)).toEqual(services.map(() => FAILED));
  for (const made of [key, mac, cipher]) made.dispose();
  expect(Digest.fetch(libctx, 'SHA256', 'provider=default').digest(bytes(1))).toHaveLength(32);
  expect(Digest.fetch(healthy.libctx, 'SHA256').digest(bytes(1))).toHaveLength(32);
  libctx.hooks.selfTest = undefined;
  provider.unload();
  expect((await libctx.load('fips')).getParams().status).toBe(1);
});

test('a callback cannot use an algorithm before its test has ended', async () => {
  const { libctx } = await withFips();
  const sha1 = Digest.fetch(libctx, 'SHA1');
  const codes = [];
  libctx.hooks.selfTest = () => codes.push(codeOf(() => sha1.digest(bytes(1))));
  sha1.digest(bytes(1));
  expect(codes).toEqual(['ERR_BAD_STATE', 'ERR_BAD_STATE', 'ERR_BAD_STATE']);
});
