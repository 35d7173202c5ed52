import { OSSL_provider_init } from '@provender/provider-wasm';
import { createLibCtx, Kdf } from 'provender';
import { expect, test, vi } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

test('Argon2 that would fill nearly all of the memory is declined before any block is written', async () => {
  const instantiate = vi.spyOn(WebAssembly, 'instantiate');
  using libctx = createLibCtx().addBuiltin('wasm', OSSL_provider_init);
  await libctx.load('wasm');
  const { instance } = instantiate.mock.settledResults.find(({ value }) => value.instance).value;
  const memory = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
  instantiate.mockRestore();
  const argon2 = Kdf.fetch(libctx, 'ARGON2ID', 'provider=wasm');
  const params = { pass: 'secret', salt: new Uint8Array(16), iter: 1 };
  const before = argon2.derive(32, params);

  // The blocks alone would fit in 2 GiB. With the allocator's overhead, which must be wiped too, they do not.
  expect(codeOf(() => argon2.derive(32, { ...params, memcost: 2 ** 21 - 4300 }))).toBe('ERR_UNSUPPORTED');
  const pastStatics = new Uint8Array(memory.buffer).subarray(2 ** 23);
  expect(pastStatics.findIndex((byte) => byte !== 0)).toBe(-1);
  expect(argon2.derive(32, params)).toEqual(before);
});
