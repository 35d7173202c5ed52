import { createHash, createHmac } from 'node:crypto';
import { Kem, Key } from '@provender/core';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { flip, hash, join, seededContext, toInteger } from './curve-fixtures.js';

const { libctx } = seededContext('pq');
const counting = (length) => Uint8Array.from({ length }, (_, i) => i);
const importCode = (type, parts) => codeOf(() => Key.import(libctx, type, parts));
const message = utf8('message');

// The example keys of RFC 9935 and RFC 9881, by how their public halves begin.
describe.each([
  ['ML-KEM-512', 64, '3995815e597d104355cf29aa5333c932'],
  ['ML-KEM-768', 64, '298aa10d423c8dda069d02bc59e6cdf0'],
  ['ML-KEM-1024', 64, '4b94c29450111191823b3514c9ac1ea3'],
  ['ML-DSA-44', 32, 'd7b2b47254aae0db45e7930d4a98d2c9'],
  ['ML-DSA-65', 32, '48683d91978e31eb3dddb8b0473482d2'],
  ['ML-DSA-87', 32, '9792bcec2f2430686a82fccf3c2f5ff6'],
])('%s keys', (type, seedLength, beginning) => {
  const key = Key.generate(libctx, type, { seed: counting(seedLength) });
  const { seed, priv, pub } = key.export();

  test('grow from a seed, and import from any consistent parts', () => {
    expect(toHex(pub.subarray(0, 16))).toBe(beginning);
    expect(key.export('public')).toEqual({ pub });
    for (const parts of [
      { seed },
      { priv },
      { pub },
      { seed, priv },
      { seed, pub },
      { priv, pub },
      { seed, priv, pub },
    ]) {
      const copy = Key.import(libctx, type, parts);
      expect(copy.export()).toEqual({ ...parts, ...(parts.seed && { priv }), pub });
      expect(copy.matches(key) && copy.validate()).toBe(true);
    }
  });

  test('are refused if their parts disagree or have the wrong length', () => {
    const [otherPriv, otherPub] = [flip(priv, priv.length - 1), flip(pub, pub.length - 1)];
    const inconsistent = [
      { seed, priv: otherPriv },
      { seed, pub: otherPub },
      { priv, pub: otherPub },
      { priv: flip(priv, 70) },
      { priv: flip(priv, 200) },
      { priv: flip(priv, priv.length - 40) },
      { priv: priv.with(200, 0xff).with(201, 0xff).with(202, 0xff) },
    ];
    for (const parts of inconsistent) expect(importCode(type, parts)).toBe('ERR_KEY_INVALID');
    for (const part of ['seed', 'priv', 'pub'])
      expect(importCode(type, { [part]: counting(31) })).toBe('ERR_KEY_LENGTH');
    expect(codeOf(() => Key.generate(libctx, type, { seed: counting(31) }))).toBe('ERR_PARAM_INVALID');
  });
});

describe('ML-KEM', () => {
  const key = Key.generate(libctx, 'ML-KEM-768');
  const { pub, seed } = key.export();

  test('the secret is that of FIPS 203, algorithm 17, and "ikme" serves once', () => {
    const ikme = counting(32);
    const ctx = Kem.fetch(libctx, 'MLKEM768').newCtx('encapsulate', key.publicKey(), { ikme });
    const { ciphertext, secret } = ctx.encapsulate();
    expect(secret).toEqual(hash('sha3-512', join(ikme, hash('sha3-256', pub))).slice(0, 32));
    expect(key.decapsulate(ciphertext)).toEqual(secret);
    expect(ctx.encapsulate().secret).not.toEqual(secret);
  });

  test('an altered ciphertext gives the secret of implicit rejection', () => {
    const altered = flip(key.encapsulate().ciphertext, 5);
    expect(key.decapsulate(altered)).toEqual(hash('shake256', join(seed.subarray(32), altered)));
    expect(codeOf(() => key.decapsulate(altered.subarray(1)))).toBe('ERR_DATA_LENGTH');
  });

  test('a coefficient must be below 3329', () => {
    expect(importCode('ML-KEM-768', { pub: join([0x00, 0x0d, 0], pub.subarray(3)) })).toBeUndefined();
    expect(importCode('ML-KEM-768', { pub: join([0x01, 0x0d, 0], pub.subarray(3)) })).toBe('ERR_KEY_INVALID');
  });
});

describe.each([
  { type: 'X25519MLKEM768', kem: 'ML-KEM-768', dh: 'X25519', privLength: 32, pubLength: 32 },
  { type: 'X448MLKEM1024', kem: 'ML-KEM-1024', dh: 'X448', privLength: 56, pubLength: 56 },
  { type: 'SecP256r1MLKEM768', kem: 'ML-KEM-768', dh: 'EC', group: 'P-256', privLength: 32, pubLength: 65 },
  { type: 'SecP384r1MLKEM1024', kem: 'ML-KEM-1024', dh: 'EC', group: 'P-384', privLength: 48, pubLength: 97 },
])('$type', ({ type, kem, dh, group, privLength, pubLength }) => {
  const joined = (kemPart, dhPart) => (group ? join(dhPart, kemPart) : join(kemPart, dhPart));
  const split = (bytes, length) =>
    group ? [bytes.subarray(length), bytes.subarray(0, length)] : [bytes.subarray(0, -length), bytes.subarray(-length)];

  test('is its two parts, in the order of TLS', () => {
    const key = Key.generate(libctx, type);
    const [kemPriv, dhPriv] = split(key.export().priv, privLength);
    const kemKey = Key.import(libctx, kem, { priv: kemPriv });
    const dhKey = Key.import(libctx, dh, { group, priv: group ? toInteger(dhPriv) : dhPriv });
    expect(key.export().pub).toEqual(joined(kemKey.export().pub, dhKey.export().pub));

    const { ciphertext, secret } = key.publicKey().encapsulate();
    const [kemCiphertext, pub] = split(ciphertext, pubLength);
    expect(secret).toEqual(
      joined(kemKey.decapsulate(kemCiphertext), dhKey.derive(Key.import(libctx, dh, { group, pub }))),
    );
    expect(Key.import(libctx, type, key.export()).decapsulate(ciphertext)).toEqual(secret);
    expect(codeOf(() => key.decapsulate(joined(kemCiphertext, new Uint8Array(pubLength))))).toBe('ERR_KEY_INVALID');
    expect(codeOf(() => key.decapsulate(kemCiphertext))).toBe('ERR_DATA_LENGTH');
  });
});

describe('ML-DSA', () => {
  const key = Key.generate(libctx, 'ML-DSA-44');
  const context = { 'context-string': 'ctx' };
  const encoded = join([0, 3], utf8('ctx'), message);
  const signature = key.sign(message, { ...context, deterministic: 1 });

  test('signs the same from the message, its encoding or μ', () => {
    const shake = (bytes) => createHash('shake256', { outputLength: 64 }).update(bytes).digest();
    const mu = shake(join(shake(key.export().pub), encoded));
    expect(key.sign(encoded, { 'message-encoding': 0, deterministic: 1 })).toEqual(signature);
    expect(key.sign(mu, { mu: 1, 'test-entropy': new Uint8Array(32) })).toEqual(signature);
    expect(key.verify(mu, signature, { mu: 1 })).toBe(true);
    expect(key.sign(message, context)).not.toEqual(signature);
    expect(codeOf(() => key.sign(message, { mu: 1 }))).toBe('ERR_DATA_LENGTH');
  });

  test('says false to whatever is wrong', () => {
    expect(key.publicKey().verify(message, signature, context)).toBe(true);
    expect(key.verify(message, signature)).toBe(false);
    expect(key.verify(message, signature, { mu: 1 })).toBe(false);
    for (const spoiled of [
      flip(signature, 0),
      flip(signature, 2419),
      signature.subarray(1),
      signature.map(() => 0xff),
    ]) {
      expect(key.verify(message, spoiled, context)).toBe(false);
    }
  });
});

describe('SLH-DSA', () => {
  const type = 'SLH-DSA-SHA2-128f';
  const seed = fromHex(
    'aed6f6f5c5408bbffa1136bc9049a7014d4ce0711e176a0c8a023508a692c20774d98d5000af53b98f36389a1292bed3',
  );
  const key = Key.generate(libctx, type, { seed });
  const { priv, pub } = key.export();

  test("generates the key of NIST's example, and notices a wrong root", () => {
    expect(toHex(pub)).toBe('74d98d5000af53b98f36389a1292bed3f4a650c56c426fcfdb88e3355459440c');
    expect(Key.import(libctx, type, { priv: priv.subarray(0, 32), pub }).export()).toEqual({ priv, pub });
    expect([key.validate(), Key.import(libctx, type, { priv: flip(priv, 63) }).validate()]).toEqual([true, false]);
    expect(importCode(type, { priv, pub: flip(pub, 0) })).toBe('ERR_KEY_INVALID');
  });

  test('signs with the randomiser of FIPS 205, 11.2.1', () => {
    const context = { 'context-string': 'ctx' };
    const signature = key.sign(message, { ...context, deterministic: 1 });
    const randomiser = createHmac('sha256', priv.subarray(16, 32)).update(
      join(pub.subarray(0, 16), [0, 3], utf8('ctx'), message),
    );
    expect(toHex(signature.subarray(0, 16))).toBe(randomiser.digest('hex').slice(0, 32));
    expect(signature).toHaveLength(key.maxSize);
    expect(key.publicKey().verify(message, signature, context)).toBe(true);
    expect(key.verify(message, signature)).toBe(false);
    expect(key.verify(message, signature.subarray(1), context)).toBe(false);
  });
});
