import { createHash } from 'node:crypto';
import { Digest, DigestFlags, LibCtx } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { describe, expect, test } from 'vitest';
import { codeOf, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';

const libctx = new LibCtx();
libctx.addBuiltin('default', OSSL_provider_init);
libctx.loadSync('default');
const fetch = (name) => Digest.fetch(libctx, name);
const abc = utf8('abc');

const sha2 = ['SHA224', 'SHA256', 'SHA384', 'SHA512', 'SHA512-224', 'SHA512-256'];
const sha3 = ['SHA3-224', 'SHA3-256', 'SHA3-384', 'SHA3-512'];

test.each([...sha2, ...sha3, 'SHA1', 'MD5', 'MD5-SHA1', 'RIPEMD160', 'SM3', 'BLAKE2b512', 'BLAKE2s256'])(
  '%s agrees with node:crypto whole, in pieces and through dup',
  (name) => {
    const random = seeded(name);
    const digest = fetch(name);
    for (const length of [0, 55, 56, 63, 64, 111, 112, 128, ...Array.from({ length: 12 }, () => random.int(1, 900))]) {
      const message = random.bytes(length + 1).subarray(1);
      const expected = createHash(name).update(message).digest('hex');
      let ctx = digest.newCtx();
      for (const chunk of random.chunks(message)) {
        using original = ctx.update(chunk);
        ctx = original.dup();
        original.update(abc);
      }
      expect([toHex(digest.digest(message)), toHex(ctx.final())]).toEqual([expected, expected]);
      expect(digest.size).toBe(expected.length / 2);
    }
  },
);

test.each([
  ['SHA256', 'abc', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad'],
  ['SHA256-192', 'abc', 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9c'],
  ['SM3', 'abc', '66c7f0f462eeedd9d1f2d46bdc10e4e24167c4875cf2f7a2297da02b8f4ba8e0'],
  ['KECCAK-256', '', 'c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470'],
  ['NULL', 'abc', ''],
])('%s gives its known answer', (name, message, expected) => {
  expect(toHex(fetch(name).digest(utf8(message)))).toBe(expected);
});

test('a digest tells its names, flags and micalg', () => {
  const digest = fetch('2.16.840.1.101.3.4.2.1');
  expect([digest.name, digest.blockSize, digest.flags]).toEqual(['SHA2-256', 64, DigestFlags.algidAbsent]);
  expect(digest.newCtx().getParams()).toEqual({ micalg: 'sha-256' });
  expect(fetch('MD5').flags).toBe(0);
  expect(fetch('SHAKE128').flags).toBe(DigestFlags.xof | DigestFlags.algidAbsent);
});

describe.each(['SHAKE128', 'SHAKE256'])('%s', (name) => {
  const expected = createHash(name, { outputLength: 500 }).update(abc).digest('hex');

  test('takes its length in each way', () => {
    expect(toHex(fetch(name).digest(abc, { xoflen: 500 }))).toBe(expected);
    expect(toHex(fetch(name).digest(abc, { size: 500 }))).toBe(expected);
    expect(toHex(fetch(name).newCtx().update(abc).final(500))).toBe(expected);
    expect(fetch(name).newCtx({ size: 7 }).getParams()).toEqual({ xoflen: 7, size: 7 });
  });

  test('is squeezed in pieces, also after dup, and then takes no input', () => {
    const ctx = fetch(name).newCtx().update(abc);
    expect(toHex(ctx.squeeze(1)) + toHex(ctx.squeeze(200)) + toHex(ctx.dup().squeeze(299))).toBe(expected);
    expect(codeOf(() => ctx.update(abc))).toBe('ERR_BAD_STATE');
  });

  test('has no default length', () => {
    expect(codeOf(() => fetch(name).digest(abc))).toBe('ERR_PARAM_MISSING');
  });
});

test('BLAKE2 takes a size before its first input', () => {
  const blake2b = fetch('BLAKE2b512');
  expect(toHex(blake2b.digest(abc, { size: 32 }))).toBe(
    'bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319',
  );
  expect(blake2b.newCtx().getParams()).toEqual({ size: 64 });
  expect(codeOf(() => blake2b.newCtx({ size: 65 }))).toBe('ERR_PARAM_INVALID');
  expect(codeOf(() => blake2b.newCtx().update(abc).setParams({ size: 32 }))).toBe('ERR_BAD_STATE');
});

test('ssl3-ms gives the hashes of CertificateVerify in RFC 6101', () => {
  const secret = seeded('ssl3').bytes(48);
  function certificateVerify(name, padLength) {
    const inner = createHash(name).update(abc).update(secret).update(Buffer.alloc(padLength, 0x36)).digest();
    return createHash(name).update(secret).update(Buffer.alloc(padLength, 0x5c)).update(inner).digest('hex');
  }
  const ours = (name) => toHex(fetch(name).newCtx().update(abc).setParams({ 'ssl3-ms': secret }).dup().final());
  expect(ours('SHA1')).toBe(certificateVerify('sha1', 40));
  expect(ours('MD5-SHA1')).toBe(certificateVerify('md5', 48) + certificateVerify('sha1', 40));
  expect(codeOf(() => fetch('SHA1').newCtx({ 'ssl3-ms': abc }))).toBe('ERR_PARAM_INVALID');
});
