import { setImmediate } from 'node:timers/promises';
import { Digest, Key, LibCtx, ProvenderError, version } from '@provender/core';
import { ProviderIds } from '@provender/core/provider';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { bytes, contextWith, errorOf, keyToys, marker, none, provider, symmetricToys } from './providers.js';

const names = (libctx) => libctx.providers().map(({ name }) => name);
const withFallback = () =>
  new LibCtx()
    .addBuiltin('default', provider('default', [marker('SHA256')]), { fallback: true })
    .addBuiltin('a', provider('a'));

describe('provider objects', () => {
  test('loads are counted, and the last unload tears down once', async () => {
    const [setup, teardown] = [vi.fn(), vi.fn()];
    const libctx = new LibCtx().addBuiltin('a', provider('a', [], { setup, teardown }));
    expect(libctx.findProvider('a')).toBeUndefined();
    const loaded = await libctx.load('a');
    expect(libctx.loadSync('a')).toBe(loaded);
    expect(libctx.findProvider('a')).toBe(loaded);
    expect(loaded).toMatchObject({ name: 'a', activations: 2, modulePath: undefined, moduleName: undefined });
    loaded.unload();
    expect([libctx.available('a'), teardown.mock.calls.length]).toEqual([true, 0]);
    loaded.unload();
    loaded.unload();
    libctx.dispose();
    expect([setup.mock.calls.length, teardown.mock.calls.length, loaded.active]).toEqual([1, 1, false]);
  });

  test('each context has its own store', () => {
    const init = provider('a', [marker('X')]);
    const [first, second] = [contextWith({ a: init }), contextWith({ a: init })];
    first.findProvider('a').unload();
    expect([first.available('a'), second.available('a')]).toEqual([false, true]);
  });

  test('a provider gives back its context, table and params', () => {
    const result = { provctx: {}, dispatch: [[99_999, () => {}]] };
    const libctx = contextWith({ raw: () => result, a: provider('a', [], { version: '1.2.3' }) });
    const [raw, defined] = libctx.providers();
    expect(raw.provctx).toBe(result.provctx);
    expect(raw.dispatch).toBe(result.dispatch);
    expect([raw.getParams(), raw.queryOperation(1), raw.reasonStrings(), raw.selfTest()]).toEqual([
      {},
      undefined,
      [],
      undefined,
    ]);
    expect(defined.gettableParams().map(({ key }) => key)).toEqual(['name', 'version', 'buildinfo', 'status']);
    expect(defined.getParams()).toEqual({ name: 'a', version: '1.2.3', buildinfo: '1.2.3', status: 1 });
    expect(defined.getParams(['status'])).toEqual({ status: 1 });
    expect(codeOf(() => defined.getParams(['statuz']))).toBe('ERR_PARAM_UNKNOWN');
  });

  test('capabilities come one by one, with the KEM flag', () => {
    const groups = [
      { 'tls-group-name': 'x', 'tls-group-id': 29, 'tls-min-dtls': -1 },
      { 'tls-group-name': 'y', 'tls-group-id': 513, 'tls-group-is-kem': 1 },
    ];
    const [loaded] = contextWith({ a: provider('a', [], { capabilities: { 'TLS-GROUP': () => groups } }) }).providers();
    expect(loaded.getCapabilities('tls-group')).toEqual(groups);
    expect(loaded.getCapabilities('__proto__')).toEqual([]);
  });

  test('a failed self-test throws, and the provider is asked again what it offers', () => {
    let healthy = true;
    const selfTest = vi.fn().mockReturnValueOnce(true).mockResolvedValueOnce(false);
    const libctx = contextWith({ a: provider('a', () => (healthy ? [marker('X')] : []), { selfTest }) });
    const [loaded] = libctx.providers();
    loaded.selfTest();
    expect(codeOf(() => loaded.selfTest())).toBe('ERR_PROVIDER_INVALID');
    expect(libctx.list(Digest)).toHaveLength(1);
    healthy = false;
    selfTest.mockReturnValue(false);
    expect(codeOf(() => loaded.selfTest())).toBe('ERR_SELF_TEST_FAILED');
    expect(libctx.list(Digest)).toEqual([]);
  });

  test('disposing tears down the latest first, even past a teardown that throws', () => {
    const order = [];
    const noting = (name) =>
      provider(name, [], {
        teardown() {
          order.push(name);
          if (name === 'b') throw new Error('stuck');
        },
      });
    const libctx = contextWith({ a: noting('a'), b: noting('b'), c: noting('c') });
    expect(errorOf(() => libctx.dispose())).toMatchObject({ code: 'ERR_PROVIDER_FAILED', provider: 'b' });
    expect(order).toEqual(['c', 'b', 'a']);
    for (const use of [() => libctx.loadSync('a'), () => libctx.providers(), () => Digest.fetch(libctx, 'X')]) {
      expect(codeOf(use)).toBe('ERR_DISPOSED');
    }
  });

  test('"base" is the encoder provider, and names are checked', async () => {
    const libctx = new LibCtx().addBuiltin('encoder', provider('encoder'));
    expect((await libctx.load('base')).name).toBe('encoder');
    for (const name of ['', undefined, 5])
      await expect(libctx.load(name)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
    expect(codeOf(() => libctx.addBuiltin('x', {}))).toBe('ERR_INVALID_ARGUMENT');
    expect(codeOf(() => libctx.loadSync('null', { priority: Number.NaN }))).toBe('ERR_INVALID_ARGUMENT');
    expect(codeOf(() => libctx.loadSync('__proto__'))).toBe('ERR_PROVIDER_NOT_FOUND');
  });
});

describe('fallbacks', () => {
  test('start at the first fetch, and then stay', () => {
    const libctx = withFallback();
    expect(libctx.findProvider('default')).toBeUndefined();
    expect(Digest.fetch(libctx, 'SHA256').provider.name).toBe('default');
    libctx.loadSync('a');
    expect(names(libctx)).toEqual(['default', 'a']);
  });

  test('are disabled by a load, even one that fails, and by the null provider', async () => {
    const [failed, nulled] = [withFallback(), withFallback()];
    await expect(failed.load('no-such-provider')).rejects.toMatchObject({ code: 'ERR_PROVIDER_NOT_FOUND' });
    expect(names(failed)).toEqual([]);
    expect((await nulled.load('null')).getParams()).toMatchObject({ name: 'null', version, status: 1 });
    expect([names(nulled), nulled.list(Digest)]).toEqual([['null'], []]);
  });

  test.each([
    ['a', false, ['a']],
    ['a', true, ['a', 'default']],
    ['no-such-provider', false, ['default']],
  ])('tryLoad of %s with retainFallbacks %s leaves %j', async (name, retainFallbacks, expected) => {
    const libctx = withFallback();
    expect((await libctx.tryLoad(name, { retainFallbacks }))?.name).toBe(name === 'a' ? 'a' : undefined);
    expect(names(libctx)).toEqual(expected);
  });

  test('LibCtx.create has the installed default and encoder stand by', async () => {
    vi.stubEnv('OPENSSL_CONF', '');
    using libctx = await LibCtx.create();
    vi.unstubAllEnvs();
    expect(libctx.findProvider('default')).toBeUndefined();
    expect(names(libctx)).toEqual(['default', 'encoder']);
  });
});

describe('races and faults', () => {
  test('concurrent loads initialise once, and ties follow the order of the calls', async () => {
    const setup = vi.fn(() => setImmediate());
    const libctx = new LibCtx()
      .addBuiltin('slow', provider('slow', [], { setup }))
      .addBuiltin('quick', provider('quick'));
    const [first, , third] = await Promise.all(['slow', 'quick', 'slow', 'slow'].map((name) => libctx.load(name)));
    expect(first).toBe(third);
    expect([setup.mock.calls.length, first.activations, names(libctx)]).toEqual([1, 3, ['slow', 'quick']]);
  });

  const cause = new Error('no device');
  test.each([
    [
      'throws',
      () => {
        throw cause;
      },
      { code: 'ERR_PROVIDER_FAILED', cause },
    ],
    ['rejects', () => Promise.reject(cause), { code: 'ERR_PROVIDER_FAILED', cause }],
    ['returns nothing', () => undefined, { code: 'ERR_PROVIDER_INVALID' }],
    ['returns a bad table', () => ({ dispatch: [[1027, 'x']] }), { code: 'ERR_PROVIDER_INVALID' }],
    ['needs a later core', () => ({ dispatch: [], minCoreVersion: '99.0.0' }), { code: 'ERR_PROVIDER_INVALID' }],
  ])('an init that %s leaves nothing behind and can be retried', async (_, fault, expected) => {
    const init = vi.fn(provider('a', [marker('X')])).mockImplementationOnce((handle, core) => {
      new Map(core).get(12)(handle, '1.2.3', 'X');
      return fault();
    });
    const libctx = new LibCtx().addBuiltin('a', init);
    const results = await Promise.allSettled([libctx.load('a'), libctx.load('a')]);
    for (const { reason } of results) expect(reason).toMatchObject({ ...expected, provider: 'a' });
    expect(names(libctx)).toEqual([]);
    expect((await libctx.load('a')).activations).toBe(1);
    expect(Digest.fetch(libctx, 'X').is('1.2.3')).toBe(false);
  });

  test('a provider that starts after its context is gone, or for loadSync, is torn down', async () => {
    const teardown = vi.fn();
    const libctx = new LibCtx().addBuiltin('a', provider('a', [], { setup: () => setImmediate(), teardown }));
    expect(codeOf(() => libctx.loadSync('a'))).toBe('ERR_ASYNC_ONLY');
    const loading = libctx.load('a');
    await Promise.resolve();
    libctx.dispose();
    await expect(loading).rejects.toMatchObject({ code: 'ERR_DISPOSED' });
    expect(teardown).toHaveBeenCalledTimes(2);
  });

  test('what outlives its provider throws, even after a new load, and can be disposed', () => {
    const log = [];
    const libctx = contextWith({ a: [...symmetricToys(), ...keyToys({ log })] });
    const digest = Digest.fetch(libctx, 'TOY');
    const [ctx, key] = [digest.newCtx(), Key.generate(libctx, 'TOY')];
    digest.provider.unload();
    expect(codeOf(() => Digest.fetch(libctx, 'TOY'))).toBe('ERR_FETCH_UNSUPPORTED');
    libctx.loadSync('a');
    for (const use of [
      () => digest.digest(none),
      () => ctx.update(none),
      () => key.sign(none),
      () => digest.provider.getParams(),
    ]) {
      expect(errorOf(use)).toMatchObject({ code: 'ERR_PROVIDER_UNLOADED', provider: 'a' });
    }
    ctx.dispose();
    key.dispose();
    expect(log).toEqual(['destroy']);
  });

  test.each([new RangeError('pin 1234'), 'pin 1234', undefined])(
    'the stray exception %s becomes a cause',
    async (stray) => {
      const fail = () => {
        throw stray;
      };
      const algorithms = [
        marker('NOW', 0, { digest: fail }),
        marker('LATER', 0, { async: true, digest: async () => fail() }),
        { ...marker('TABLE'), table: fail },
      ];
      const libctx = contextWith({ a: algorithms });
      const other = contextWith({ a: () => ({ dispatch: [[ProviderIds.queryOperation, fail]] }) });
      for (const error of [
        errorOf(() => Digest.fetch(libctx, 'NOW').digest(none)),
        await Digest.fetch(libctx, 'LATER')
          .digestAsync(none)
          .catch((caught) => caught),
        errorOf(() => Digest.fetch(libctx, 'TABLE')),
        errorOf(() => Digest.fetch(other, 'X')),
      ]) {
        expect(error).toBeInstanceOf(ProvenderError);
        expect([error.code, error.provider, error.cause]).toEqual(['ERR_PROVIDER_FAILED', 'a', stray]);
        expect(error.message).not.toContain('1234');
      }
    },
  );
});

test('any sequence of loads, unloads and fetches agrees with a model', () => {
  const offered = [['A', 'B'], ['B', 'C'], ['A', 'C'], ['A']];
  const index = fc.nat(3);
  const step = fc.oneof(
    fc.record({ load: index, priority: fc.nat(1) }),
    fc.record({ unload: index }),
    fc.record({ defaults: fc.constantFrom('', 'odd', '?odd') }),
    fc.record({ fetch: fc.constantFrom('A', 'B', 'C'), query: fc.constantFrom('', 'odd', '?odd', 'odd=no', '-odd') }),
  );
  const check = (steps) => {
    const running = [0, 0, 0, 0];
    // Second loads with another priority warn.
    const libctx = new LibCtx({ hooks: { warning() {} } });
    offered.forEach((list, id) => {
      const extras = { properties: id % 2 ? 'odd' : '', setup: () => running[id]++, teardown: () => running[id]-- };
      libctx.addBuiltin(
        `p${id}`,
        provider(
          `p${id}`,
          list.map((name) => marker(name, id)),
          extras,
        ),
      );
    });
    let loaded = [];
    let defaults = '';
    for (const { load, priority, unload, fetch, query, ...rest } of steps) {
      const entry = loaded.find(({ id }) => id === (load ?? unload));
      if (load !== undefined) {
        libctx.loadSync(`p${load}`, { priority });
        if (entry) entry.count++;
        else loaded.push({ id: load, priority, count: 1 });
      } else if (unload !== undefined) {
        libctx.findProvider(`p${unload}`)?.unload();
        if (entry && --entry.count === 0) loaded = loaded.filter((other) => other !== entry);
      } else if (fetch) {
        const rule = query || defaults;
        const [best] = loaded
          .filter(({ id }) => offered[id].includes(fetch) && rule !== (id % 2 ? 'odd=no' : 'odd'))
          .sort((a, b) => (rule === '?odd' ? (b.id % 2) - (a.id % 2) : 0) || b.priority - a.priority);
        if (best) expect(Digest.fetch(libctx, fetch, query).digest(none)).toEqual(bytes(best.id));
        else expect(codeOf(() => Digest.fetch(libctx, fetch, query))).toBe('ERR_FETCH_UNSUPPORTED');
      } else {
        defaults = rest.defaults;
        libctx.setDefaultProperties(defaults);
      }
      expect(running).toEqual(running.map((_, id) => Number(loaded.some((other) => other.id === id))));
    }
    libctx.dispose();
    expect(running).toEqual([0, 0, 0, 0]);
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 60, size: 'max' }), check), { seed: 3, numRuns: 200 });
});
