import { KeyManager, LibCtx, Select, Store } from '@provender/core';
import { defineKeyManager, defineProvider, defineStoreLoader, param } from '@provender/core/provider';
import { expect, test } from 'vitest';

const plainKeys = { names: ['TOY'], has: () => true, generate: () => ({}) };

function context(deviceOptions = {}) {
  const algorithms = [
    defineKeyManager({ ...plainKeys, load: (slot) => ({ slot }), reference: (key) => key.slot }),
    defineStoreLoader({ names: ['toy'], open: (_, { expect }) => ({ objects: [{ kind: 'name', uri: `${expect}` }] }) }),
  ];
  const libctx = new LibCtx();
  libctx.addBuiltin('device', defineProvider({ name: 'device', priority: -1, algorithms }));
  libctx.addBuiltin('soft', defineProvider({ name: 'soft', algorithms: [defineKeyManager(plainKeys)] }));
  libctx.loadSync('device', deviceOptions);
  libctx.loadSync('soft');
  return libctx;
}

test("a provider's own priority counts unless the application gives one", () => {
  expect(KeyManager.fetch(context(), 'TOY').provider.name).toBe('soft');
  expect(KeyManager.fetch(context({ priority: 0 }), 'TOY').provider.name).toBe('device');
});

test('a key is made of a reference and gives it back, where its provider offers that', async () => {
  const [device, soft] = ['device', 'soft'].map((name) => KeyManager.fetch(context(), 'TOY', `provider=${name}`));
  expect([device.load(7).reference(), (await device.loadAsync(8)).reference()]).toEqual([7, 8]);
  expect(soft.generate().reference()).toBeUndefined();
  expect(() => soft.load(7)).toThrow(expect.objectContaining({ code: 'ERR_UNSUPPORTED' }));
});

test('a store loader is told what the caller expects', () => {
  expect(Store.open(context(), 'toy:', { expect: 'name' }).load().uri).toBe('name');
  expect(Store.open(context(), 'toy:', { depth: 0 }).load().uri).toBe('undefined');
});

test("wiping what a key manager's table exports leaves the key as it was", () => {
  const keys = defineKeyManager({
    ...plainKeys,
    keyParams: { priv: param.bytes() },
    generate: () => ({ priv: Buffer.of(1, 2, 3) }),
    export: (key) => key,
  });
  const libctx = new LibCtx().addBuiltin('toy', defineProvider({ name: 'toy', algorithms: [keys] }));
  libctx.loadSync('toy');
  const { functions, provctx } = KeyManager.fetch(libctx, 'TOY').implementation;
  const key = functions.gen(functions.genInit(provctx, Select.all, []));
  functions.export(key, Select.all)[0].data.fill(0);
  expect([...key.priv]).toEqual([1, 2, 3]);
});
