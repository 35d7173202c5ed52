import { constants, generateKeyPairSync, sign } from 'node:crypto';
import { AsymCipher, Cipher, Kdf, Kem, Key, KeyExchange, Mac, Rand, Signature } from '@provender/core';
import { checkNames } from '@provender/provider-fips/install';
import { describe, expect, test } from 'vitest';
import { bytes, failsWith, withFips } from './contexts.js';

const REFUSED = 'ERR_NOT_APPROVED';
const message = bytes(32);
const pairOf = (type, options) => generateKeyPairSync(type, options).privateKey;
const samples = {
  rsa: pairOf('rsa', { modulusLength: 2048 }),
  rsa1024: pairOf('rsa', { modulusLength: 1024 }),
  dsa: pairOf('dsa', { modulusLength: 2048, divisorLength: 256 }),
  p192: pairOf('ec', { namedCurve: 'prime192v1' }),
  p256: pairOf('ec', { namedCurve: 'prime256v1' }),
  k256: pairOf('ec', { namedCurve: 'secp256k1' }),
  b163: pairOf('ec', { namedCurve: 'sect163r2' }),
  k233: pairOf('ec', { namedCurve: 'sect233k1' }),
  k239: pairOf('ec', { namedCurve: 'sect239k1' }),
  cofactor: pairOf('ec', { namedCurve: 'secp112r2' }),
  dh1536: pairOf('dh', { group: 'modp5' }),
};
const keyOf = (libctx, name) => Key.decode(libctx, samples[name].export({ type: 'pkcs8', format: 'pem' }));

async function open(params = {}) {
  const context = await withFips({ params: { 'integrity-check': 0, ...params } });
  await context.libctx.load('encoder');
  context.libctx.setDefaultProperties('fips=yes');
  return context;
}

/** Each of these makes an operation that takes more params, runs it, and gives what answers "fips-indicator". */
const operation = (start, finish) => (libctx, more) => {
  const ctx = start(libctx, more);
  finish(ctx);
  return ctx;
};
const cipher = (name, purpose, key, ivLength) =>
  operation(
    (libctx, more) => Cipher.fetch(libctx, name).newCtx(purpose, key, bytes(ivLength), more),
    (ctx) => ctx.update(message),
  );
const mac = (name, length, params) =>
  operation(
    (libctx, more) => Mac.fetch(libctx, name).newCtx(bytes(length), { ...params, ...more }),
    (ctx) => ctx.update(message),
  );
const kdf =
  (name, params, length = 32) =>
  (libctx, more) => {
    const ctx = Kdf.fetch(libctx, name).newCtx();
    ctx.derive(length, { digest: 'SHA256', ...params, ...more });
    return ctx;
  };
const signing = (key, params = {}, purpose = 'sign', input = message) =>
  operation(
    (libctx, more) => keyOf(libctx, key).newSignatureCtx(purpose, { ...params, ...more }),
    (ctx) => ctx.sign(input),
  );
const crypting = (purpose, key, params, input = message) =>
  operation(
    (libctx, more) => AsymCipher.fetch(libctx, 'RSA').newCtx(purpose, keyOf(libctx, key), { ...params, ...more }),
    (ctx) => ctx[purpose](input),
  );
const agreeing = (name, key, params = {}) =>
  operation(
    (libctx, more) =>
      KeyExchange.fetch(libctx, name).newCtx(keyOf(libctx, key), keyOf(libctx, key), { ...params, ...more }),
    (ctx) => ctx.derive(),
  );
const generating = (type, params) => (libctx, more) => Key.generate(libctx, type, { ...params, ...more });

const [short, long] = [bytes(13), bytes(14)];
const ssh = { xcghash: message, session_id: message, type: 'A' };
const password = { pass: 'secret', salt: bytes(16), iter: 1000 };
const pss = { 'pad-mode': 'pss', digest: 'SHA256' };
const longSalted = sign('sha256', message, {
  key: samples.rsa,
  padding: constants.RSA_PKCS1_PSS_PADDING,
  saltLength: 33,
});
const keyCheck = { 'key-check': 0 };
const digestCheck = { 'digest-check': 0 };

const breaches = [
  ['tdes-encrypt-disabled', { 'encrypt-check': 0 }, cipher('DES3', 'encrypt', bytes(24), 8)],
  ['tdes-encrypt-disabled', { 'encrypt-check': 0 }, mac('CMAC', 24, { cipher: 'des3' })],
  ['tdes-encrypt-disabled', { 'encrypt-check': 0 }, kdf('KBKDF', { mac: 'CMAC', cipher: 'DES3', key: bytes(24) })],
  ['xts-key-check', keyCheck, cipher('AES-128-XTS', 'decrypt', new Uint8Array(32), 16)],
  ['hmac-key-check', keyCheck, mac('HMAC', 13, { digest: 'SHA256' })],
  [
    'hmac-key-check',
    keyCheck,
    operation(
      (libctx, more) => Key.import(libctx, 'HMAC', { priv: short }).newSignatureCtx('sign', more),
      (ctx) => ctx.sign(message),
    ),
  ],
  ['kmac-key-check', keyCheck, mac('KMAC128', 13, {})],
  ['no-short-mac', { 'no-short-mac': 0 }, mac('KMAC256', 32, { size: 3 })],
  ['hkdf-key-check', keyCheck, kdf('HKDF', { key: short })],
  ['kbkdf-key-check', keyCheck, kdf('KBKDF', { mac: 'HMAC', key: short })],
  ['tls13-kdf-key-check', keyCheck, kdf('TLS13-KDF', { mode: 'EXTRACT_ONLY', key: short })],
  ['tls1-prf-key-check', keyCheck, kdf('TLS1-PRF', { secret: short, seed: message })],
  ['sshkdf-key-check', keyCheck, kdf('SSHKDF', { ...ssh, key: short })],
  ['sskdf-key-check', keyCheck, kdf('SSKDF', { secret: short })],
  ['x963kdf-key-check', keyCheck, kdf('X963KDF', { key: short })],
  ['x942kdf-key-check', keyCheck, kdf('X942KDF-ASN1', { key: short, cekalg: 'AES-256-WRAP' })],
  ['tls13-kdf-digest-check', digestCheck, kdf('TLS13-KDF', { mode: 'EXTRACT_ONLY', digest: 'SHA3-256' })],
  ['tls1-prf-digest-check', digestCheck, kdf('TLS1-PRF', { secret: long, seed: message, digest: 'SHA224' })],
  ['sshkdf-digest-check', digestCheck, kdf('SSHKDF', { ...ssh, key: long, digest: 'SHA512-256' })],
  ['x963kdf-digest-check', digestCheck, kdf('X963KDF', { key: long, digest: '1.3.14.3.2.26' })],
  [
    'x963kdf-digest-check',
    digestCheck,
    agreeing('ECDH', 'p256', { 'kdf-type': 'X963KDF', 'kdf-digest': 'SHA1', 'kdf-outlen': 16 }),
  ],
  ['tls1-prf-ems-check', { ems_check: 0 }, kdf('TLS1-PRF', { secret: long, seed: ['master ', 'secret'] })],
  ['pbkdf2-lower-bound-check', { pkcs5: 1 }, kdf('PBKDF2', { ...password, salt: bytes(15) })],
  ['pbkdf2-lower-bound-check', { pkcs5: 1 }, kdf('PBKDF2', { ...password, iter: 999 })],
  ['pbkdf2-lower-bound-check', { pkcs5: 1 }, kdf('PBKDF2', password, 13)],
  [
    'drbg-no-trunc-md',
    digestCheck,
    operation(
      (libctx, more) =>
        Rand.fetch(libctx, 'HASH-DRBG')
          .newCtx()
          .instantiate({}, { digest: 'SHA384', ...more }),
      (ctx) => ctx.generate(8),
    ),
  ],
  ['security-checks', keyCheck, signing('rsa1024')],
  ['security-checks', keyCheck, signing('p192')],
  ['security-checks', keyCheck, signing('k256')],
  ['security-checks', keyCheck, signing('b163')],
  ['security-checks', keyCheck, signing('k239')],
  ['security-checks', keyCheck, agreeing('ECDH', 'k256')],
  ['security-checks', keyCheck, agreeing('DH', 'dh1536')],
  ['security-checks', keyCheck, crypting('encrypt', 'rsa1024', { 'pad-mode': 'oaep' })],
  ['security-checks', keyCheck, crypting('decrypt', 'rsa', { 'pad-mode': 'none' }, bytes(1))],
  [
    'security-checks',
    keyCheck,
    operation(
      (libctx, more) => Kem.fetch(libctx, 'RSA').newCtx('encapsulate', keyOf(libctx, 'rsa1024'), more),
      (ctx) => ctx.encapsulate(),
    ),
  ],
  ['security-checks', keyCheck, generating('RSA', { bits: 512 })],
  ['security-checks', keyCheck, generating('EC', { group: 'secp256k1' })],
  ['security-checks', keyCheck, generating('DH', { group: 'dh_1024_160' })],
  ['signature-digest-check', digestCheck, signing('rsa', { digest: 'sha-1' })],
  ['signature-digest-check', digestCheck, signing('p256', {}, 'sign-digest', bytes(20))],
  [
    'signature-digest-check',
    digestCheck,
    operation(
      (libctx, more) => Signature.fetch(libctx, 'ECDSA-SHA1').newCtx('sign', keyOf(libctx, 'p256'), more),
      (ctx) => ctx.sign(message),
    ),
  ],
  ['dsa-sign-disabled', { 'sign-check': 0 }, signing('dsa')],
  ['dsa-sign-disabled', { 'sign-check': 0 }, (libctx, more) => keyOf(libctx, 'dsa').generate(more)],
  ['rsa-pss-saltlen-check', { 'rsa-pss-saltlen-check': 0 }, signing('rsa', { ...pss, saltlen: 'max' })],
  [
    'rsa-pss-saltlen-check',
    { 'rsa-pss-saltlen-check': 0 },
    operation(
      (libctx, more) => keyOf(libctx, 'rsa').newSignatureCtx('verify', { ...pss, saltlen: 'auto', ...more }),
      (ctx) => expect(ctx.verify(longSalted, message)).toBe(true),
    ),
  ],
  ['rsa-sign-x931-pad-disabled', { 'sign-x931-pad-check': 0 }, signing('rsa', { 'pad-mode': 'x931' })],
  ['rsa-pkcs15-pad-disabled', { 'rsa-pkcs15-pad-disabled': 0 }, crypting('encrypt', 'rsa', {})],
];

const strict = await open();
const relaxed = await open(Object.fromEntries(checkNames.map((name) => [name, 0])));
const indicator = (ctx) => ctx.getParams(['fips-indicator'])['fips-indicator'];

function told({ libctx, indicated }, run, params = {}) {
  indicated.length = 0;
  return [indicator(run(libctx, params)), ...indicated.map(({ description }) => description)];
}

describe('a breach', () => {
  test.each(breaches)('of %s is refused, or else shown (%#)', (check, relaxing, run) => {
    expect(() => run(strict.libctx, {})).toThrow(failsWith(REFUSED, `rule ${check} `));
    expect(told(strict, run, relaxing)).toEqual([0, check]);
    expect(told(relaxed, run)).toEqual([0, check]);
    const enforcing = Object.fromEntries(Object.entries(relaxing).map(([key, value]) => [key, 1 - value]));
    expect(() => run(relaxed.libctx, enforcing)).toThrow(failsWith(REFUSED, check));
  });

  test.each([
    ['ecdh-cofactor-check', agreeing('ECDH', 'cofactor', keyCheck)],
    ['security-checks', generating('RSA', { e: 3n })],
    ['security-checks', generating('RSA', { primes: 3 })],
    ['security-checks', generating('DH', { type: 'generator' })],
    ['security-checks', generating('DSA', { pbits: 1024, 'sign-check': 0 })],
    ['xts-key-check', cipher('AES-128-XTS', 'encrypt', new Uint8Array(32), 16)],
    ['tdes-encrypt-disabled', (libctx) => Cipher.fetch(libctx, 'DES3').encrypt(bytes(24), bytes(8), message)],
    ['hmac-key-check', (libctx) => Mac.fetch(libctx, 'HMAC').compute(short, message, { digest: 'SHA256' })],
  ])('of %s is refused (%#)', (check, run) => expect(() => run(strict.libctx, {})).toThrow(failsWith(REFUSED, check)));

  test('is relaxed only by its own switch', async () => {
    const { libctx } = await open({ 'hmac-key-check': 0 });
    expect(indicator(mac('HMAC', 13, { digest: 'SHA256' })(libctx, {}))).toBe(0);
    expect(() => mac('KMAC128', 13, {})(libctx, {})).toThrow(failsWith(REFUSED));
  });

  test('can be vetoed by the indicator hook', async () => {
    const { libctx } = await open({ 'hkdf-key-check': 0 });
    libctx.hooks.indicator = () => false;
    expect(() => kdf('HKDF', { key: short })(libctx, {})).toThrow(failsWith(REFUSED, 'indicator hook'));
  });

  test('stays refused in its context and in copies, until it is mended', () => {
    const ctx = Mac.fetch(strict.libctx, 'HMAC').newCtx(long, { digest: 'SHA256' });
    expect(() => ctx.reset(short)).toThrow(failsWith(REFUSED));
    for (const use of [() => ctx.update(message), () => ctx.dup().final()]) expect(use).toThrow(failsWith(REFUSED));
    expect(indicator(ctx.reset(long).update(message))).toBe(1);
  });

  test("loses its switch at a KDF's reset", () => {
    const ctx = kdf('HKDF', { key: short })(strict.libctx, keyCheck);
    expect(indicator(ctx.dup())).toBe(0);
    expect(() => ctx.reset().derive(16, { digest: 'SHA256', key: short })).toThrow(failsWith(REFUSED));
  });
});

const verifying = (key, digest) =>
  operation(
    (libctx) => keyOf(libctx, key).newSignatureCtx('verify', { digest }),
    (ctx) => expect(ctx.verify(sign(digest, message, samples[key]), message)).toBe(true),
  );

test.each([
  cipher('DES3', 'decrypt', bytes(24), 8),
  cipher('AES-128-XTS', 'encrypt', bytes(32), 16),
  cipher('AES-256-GCM', 'encrypt', bytes(32), 12),
  mac('HMAC', 14, { digest: 'SHA1' }),
  kdf('HKDF', { key: long, salt: bytes(1) }),
  kdf('PBKDF2', { ...password, pkcs5: 1 }, 14),
  kdf('TLS1-PRF', { secret: long, seed: 'extended master secret' }),
  signing('rsa', pss),
  crypting('encrypt', 'rsa', { 'pad-mode': 'oaep' }),
  agreeing('ECDH', 'p256'),
  generating('DH', {}),
  verifying('rsa1024', 'sha1'),
  verifying('p192', 'sha1'),
  verifying('b163', 'sha1'),
  signing('k233'),
  agreeing('ECDH', 'k233', { 'ecdh-cofactor-mode': 1 }),
  verifying('dsa', 'sha256'),
])('an approved operation says so (%#)', (run) => expect(told(strict, run)).toEqual([1]));

test('X25519 is served only outside fips=yes, and never as approved', () => {
  expect(() => Key.generate(strict.libctx, 'X25519')).toThrow(failsWith('ERR_FETCH_UNSUPPORTED'));
  expect(told(strict, (libctx) => Key.generate(libctx, 'X25519', {}, '-fips'))).toEqual([0, 'unapproved-algorithm']);
});
