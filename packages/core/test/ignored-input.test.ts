import { runInNewContext } from 'node:vm';
import { Digest, Kdf, LibCtx, loadConfig, paramsFromText, parseConfig } from '@provender/core';
import { defineKdf, defineProvider, param } from '@provender/core/provider';
import { describe, expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { errorOf, marker, provider } from './providers.js';

function listening() {
  const warnings = [];
  const libctx = new LibCtx({ hooks: { warning: ({ code, message }) => warnings.push(`${code} ${message}`) } });
  return { libctx, warnings };
}

describe('params', () => {
  const echo = defineKdf({
    names: ['ECHO'],
    params: { iter: param.uint() },
    derive: (_, { iter = 1 }) => Uint8Array.of(iter),
  });
  const libctx = new LibCtx().addBuiltin('a', provider('a', [echo]), { fallback: true });
  const kdf = Kdf.fetch(libctx, 'ECHO');

  class Fields {
    iter = 7;
    describe() {}
  }
  class Getters {
    #iter = 7;
    get iter() {
      return this.#iter;
    }
  }

  test.each([
    ['a null prototype', Object.assign(Object.create(null), { iter: 7 })],
    ['another realm', runInNewContext('({ iter: 7 })')],
    ['fields of a class', new Fields()],
    ['getters of a class', new Getters()],
    ['inherited keys', Object.create({ iter: 7 })],
    ['an own key over an inherited one', Object.assign(Object.create({ iter: 3 }), { iter: 7 })],
  ])('with %s are honoured', async (_, params) => {
    expect([...kdf.derive(1, params), ...(await kdf.deriveAsync(1, params))]).toEqual([7, 7]);
  });

  test.each([
    new Map([['iter', 7]]),
    runInNewContext('new Map()'),
    Promise.resolve({ iter: 7 }),
    new URLSearchParams('iter=7'),
    new ArrayBuffer(1),
    new Uint16Array(0),
    new Date(),
    7,
  ])('given as %o are refused', async (params) => {
    expect(codeOf(() => kdf.derive(1, params))).toBe('ERR_INVALID_ARGUMENT');
    await expect(kdf.deriveAsync(1, params)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
  });

  test('with a misspelt inherited key are refused', () => {
    expect(codeOf(() => kdf.derive(1, Object.create({ itre: 7 })))).toBe('ERR_PARAM_UNKNOWN');
  });

  test('are listed once each in the message about an unknown one', () => {
    const descriptors = ['salt', 'salt', 'key'].map((key) => ({ key, type: 5 }));
    expect(errorOf(() => paramsFromText(descriptors, ['unheard-of:1'])).message).toMatch(/It has: salt, key\.$/);
  });

  test('lists that are no arrays get a coded error', () => {
    for (const mistake of [
      () => kdf.getParams('size'),
      () => kdf.provider.getParams([1]),
      () => kdf.is(1),
      () => libctx.addNames('A'),
      () => paramsFromText([], 'iter:1'),
    ]) {
      expect(codeOf(mistake)).toBe('ERR_INVALID_ARGUMENT');
    }
  });
});

describe('options', () => {
  test.each([{ limit: {} }, { hook: {} }, { defaultProperties: 'fips=yes' }, { hooks: { randon() {} } }])(
    'a context refuses %o, whose loss would weaken it',
    async (options) => {
      expect(codeOf(() => new LibCtx(options))).toBe('ERR_PARAM_UNKNOWN');
      await expect(LibCtx.create(options)).rejects.toMatchObject({ code: 'ERR_PARAM_UNKNOWN' });
    },
  );

  test.each([new Map(), { limits: new Map() }, { hooks: { random: 'fast' } }, { resolveFrom: [1] }])(
    'a context refuses the malformed %o',
    (options) => expect(codeOf(() => new LibCtx(options))).toBe('ERR_INVALID_ARGUMENT'),
  );

  test('any other unknown option draws one warning, and the call goes on', async () => {
    const { libctx, warnings } = listening();
    libctx.addBuiltin('a', defineProvider({ name: 'a', algorithms: [], teardwon() {} }), { fallBack: true });
    libctx.loadSync('a', { prority: 1 });
    libctx.loadSync('a', { prority: 1 });
    await libctx.load('a', { retainFallbacks: true });
    await libctx.tryLoad('a', { retainFallback: true });
    await loadConfig(libctx, '/no/such/file', { lenient: true, onWarning() {}, filename: 'x' });
    new LibCtx({ label: 'x', hooks: libctx.hooks });
    expect(warnings).toEqual(
      [
        /addBuiltin.*"fallback"\?/,
        /loadSync.*"priority"\?/,
        /defineProvider.*"teardown"\?/,
        /load: .*"retainFallbacks"/,
        /tryLoad.*"retainFallbacks"\?/,
        /loadConfig.*"fileName"\?/,
        /LibCtx.*"label"/,
      ].map((pattern) => expect.stringMatching(new RegExp(`^WARN_OPTION_IGNORED ${pattern.source}`))),
    );
    expect(codeOf(() => parseConfig('', { limit: {} }))).toBe('ERR_PARAM_UNKNOWN');
  });

  test("hooks may be a class's methods", () => {
    class Log {
      codes = [];
      warning({ code }) {
        this.codes.push(code);
      }
    }
    const hooks = new Log();
    new LibCtx({ hooks }).warn('WARN_X', 'x');
    expect(hooks.codes).toContain('WARN_X');
  });
});

describe("a provider's settings", () => {
  const declaring = provider('a', [marker('X')], { settings: ['slot', 'token.label'] });

  test('warn if the provider does not declare them, and never show a value', () => {
    const { libctx, warnings } = listening();
    libctx.addBuiltin('a', declaring).loadSync('a', { params: { slot: 1, token: { label: 'x', lable: 'secret' } } });
    expect(warnings).toEqual([
      'WARN_PARAM_IGNORED the provider "a" has no setting "token.lable". Did you mean "token.label"?',
    ]);
  });

  test('of a hand-written provider warn if they nearly match a key that it asked for', () => {
    const { libctx, warnings } = listening();
    const init = (handle, core) => {
      new Map(core).get(2)(handle, [{ key: 'endpoint', type: 4 }]);
      return { dispatch: [] };
    };
    libctx.addBuiltin('raw', init).loadSync('raw', { params: { endpiont: 'x', 'read-later': 1 } });
    expect(warnings).toEqual([expect.stringContaining('"endpiont". Did you mean "endpoint"?')]);
  });

  test('warn at a second load only if they differ', async () => {
    const { libctx, warnings } = listening();
    libctx.addBuiltin('a', declaring).loadSync('a', { params: { slot: 1 }, priority: 2 });
    await libctx.load('a', { params: { slot: 1 }, priority: 2 });
    await libctx.load('a');
    expect(warnings).toEqual([]);
    await libctx.load('a', { params: { slot: 2 }, priority: 3, module: 'other' });
    expect(warnings.map((warning) => /already loaded, so "(\w+)"/.exec(warning)[1])).toEqual([
      'slot',
      'module',
      'priority',
    ]);
  });

  test('fail the load if the warning hook throws, or if they are a Map', () => {
    const strict = new Error('strict');
    const libctx = new LibCtx().addBuiltin('a', declaring);
    libctx.hooks.warning = () => {
      throw strict;
    };
    expect(() => libctx.loadSync('a', { params: { slto: 1 } })).toThrow(strict);
    expect(codeOf(() => libctx.loadSync('a', { params: new Map() }))).toBe('ERR_INVALID_ARGUMENT');
    expect(libctx.list(Digest)).toEqual([]);
  });
});

test("a child's settings stay its own, and it follows its parent in the rest", () => {
  const parent = new LibCtx().addBuiltin('a', provider('a', [marker('X')]), { fallback: true });
  const child = parent.newChild().setLimits({ fileSize: 1 }).setDefaultProperties('?a').addNames(['X', 'Y']);
  const [random, indicator] = [() => {}, () => {}];
  child.hooks.random = random;
  parent.hooks.indicator = indicator;
  parent.setLimits({ querySize: 99 });
  expect([child.hooks.random, child.hooks.indicator, parent.hooks.random]).toEqual([random, indicator, undefined]);
  expect([child.limits.fileSize, child.limits.querySize, parent.limits.fileSize]).toEqual([1, 99, 2 ** 24]);
  expect([parent.defaultProperties, Digest.fetch(child, 'Y').name]).toEqual(['', 'X']);
  expect(codeOf(() => Digest.fetch(parent, 'Y'))).toBe('ERR_FETCH_UNSUPPORTED');
});
