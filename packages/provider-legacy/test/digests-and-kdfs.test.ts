import { createHash } from 'node:crypto';
import { Digest, Kdf, LibCtx, Mac } from '@provender/core';
import { OSSL_provider_init as initDefault } from '@provender/provider-default';
import { OSSL_provider_init as initLegacy } from '@provender/provider-legacy';
import { expect, test } from 'vitest';
import { codeOf, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';

const libctx = new LibCtx();
libctx.addBuiltin('default', initDefault);
libctx.addBuiltin('legacy', initLegacy);
libctx.loadSync('default');
libctx.loadSync('legacy');
const fetch = (name) => Digest.fetch(libctx, name, 'provider=legacy');
const digits = '1234567890'.repeat(8);

// From RFC 1319, RFC 1320 and ISO/IEC 10118.
test.each([
  ['MD2', '', undefined, '8350e5a3e24c153df2275c9f80692773'],
  ['MD2', digits, undefined, 'd5976f79d83d3a0dc9806c3c66f3efd8'],
  ['MD4', '', undefined, '31d6cfe0d16ae931b73c59d7e0c089c0'],
  ['MD4', digits, undefined, 'e33b4ddc9c38f2199c3e7b164fcc0536'],
  ['MDC2', 'Now is the time for all ', undefined, '42e50cd224baceba760bdd2bd409281a'],
  ['MDC2', 'Now is the time for all ', { 'pad-type': 2 }, '2e4679b5add9ca7535d87afeab33bee2'],
  ['RIPEMD160', 'abc', undefined, '8eb208f7e05d987a9b044a8e98c6b087f15a0bfc'],
  [
    'WHIRLPOOL',
    'abc',
    undefined,
    '4e2448a4c6f486bb16b6562c73b4020bf3043e3a731bce721ae1b303d97e6d4c7181eebdb6c57e277d0e34957114cbd6c797fc9d95d8b582d225292076d4eef5',
  ],
])('%s gives its known answer (%#)', (name, message, params, expected) => {
  expect(toHex(fetch(name).digest(utf8(message), params))).toBe(expected);
});

test.each(['MD2', 'MD4', 'MDC2', 'WHIRLPOOL'])('%s gives the same in pieces and through dup', (name) => {
  const random = seeded(name);
  for (let round = 0; round < 20; round++) {
    const message = random.bytes(random.int(0, 300));
    let ctx = fetch(name).newCtx();
    for (const chunk of random.chunks(message)) {
      using original = ctx.update(chunk);
      ctx = original.dup();
    }
    expect(ctx.final()).toEqual(fetch(name).digest(message));
  }
});

test('MDC2 knows two paddings', () => {
  expect(codeOf(() => fetch('MDC2').newCtx({ 'pad-type': 3 }))).toBe('ERR_PARAM_INVALID');
});

test("the default provider's HMAC takes MD4", () => {
  const tag = Mac.fetch(libctx, 'HMAC').compute(utf8('Jefe'), utf8('what do ya want for nothing?'), { digest: 'MD4' });
  expect(toHex(tag)).toBe('be192c588a8e914d8a59b474a828128f');
});

test('PBKDF1 and PVKKDF give a prefix of one digest', () => {
  const sha1 = (data) => createHash('sha1').update(data).digest();
  const params = { digest: 'SHA1', pass: 'password', salt: 'saltsalt' };
  const derive = (name, length, extra) => toHex(Kdf.fetch(libctx, name).derive(length, { ...params, ...extra }));
  expect(derive('PBKDF1', 16, { iter: 2 })).toBe(toHex(sha1(sha1('passwordsaltsalt')).subarray(0, 16)));
  expect(derive('PVKKDF', 20)).toBe(toHex(sha1('saltsaltpassword')));
  expect(codeOf(() => derive('PBKDF1', 21))).toBe('ERR_KEY_LENGTH');
});
