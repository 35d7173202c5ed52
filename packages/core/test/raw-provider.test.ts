import { Digest, LibCtx } from '@provender/core';
import { expect, test } from 'vitest';

function init() {
  const xor8 = [
    [1, () => ({ state: 0 })],
    [2, (ctx) => void Object.assign(ctx, { state: 0 })],
    [3, (ctx, bytes) => void Object.assign(ctx, { state: bytes.reduce((a, b) => a ^ b, ctx.state) })],
    [4, (ctx) => Uint8Array.of(ctx.state)],
    [6, () => {}],
    [8, (request) => request.map((param) => Object.assign(param, param.key === 'size' && { data: 1 }))],
  ];
  const algorithms = [{ names: 'XOR8:xor', properties: 'provider=demo', dispatch: xor8 }];
  return { provctx: {}, dispatch: [[1027, (_, id) => (id === 1 ? { algorithms } : undefined)]] };
}

test('a provider that imports nothing serves a digest', async () => {
  using libctx = new LibCtx().addBuiltin('demo', init);
  await libctx.load('demo');
  const xor = Digest.fetch(libctx, 'XoR', 'provider=demo');
  expect(xor.size).toBe(1);
  expect(xor.digest(Uint8Array.of(1, 2, 4))).toEqual(Uint8Array.of(7));
  expect(xor.newCtx().update(Uint8Array.of(9)).update(Uint8Array.of(1)).final()).toEqual(Uint8Array.of(8));
});
