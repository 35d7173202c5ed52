import { Cipher, Digest, LibCtx } from '@provender/core';
import { defineAlgorithm, ProviderIds } from '@provender/core/provider';
import { describe, expect, test, vi } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { bytes, contextWith, errorOf, marker, none, provider } from './providers.js';

const winner = (libctx, name, query = undefined) => Digest.fetch(libctx, name, query).provider.name;
const raw = (algorithms) => () => ({ dispatch: [[ProviderIds.queryOperation, () => ({ algorithms })]] });

describe('names', () => {
  test('aliases and OIDs work in any case, and across providers', () => {
    const libctx = contextWith({ a: [marker('SHA2-256:SHA256:2.16.1')], b: [marker('sha256')] });
    expect(winner(libctx, 'sha2-256')).toBe('a');
    const other = Digest.fetch(libctx, '2.16.1', 'provider=b');
    expect([other.name, other.names, other.is('SHA2-256'), other.is('MD5')]).toEqual([
      'sha256',
      ['sha256'],
      true,
      false,
    ]);
  });

  test.each([0, 1])("a third party's wrong alias does not swap two algorithms (order %i)", (order) => {
    const entries = [
      ['a', [marker('MD5', 5), marker('SHA256', 6)]],
      ['b', [marker('MD5:SHA256')]],
    ];
    const libctx = contextWith(Object.fromEntries(order ? entries.reverse() : entries));
    expect(Digest.fetch(libctx, 'SHA256', 'provider=a').digest(none)).toEqual(bytes(6));
  });

  test.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary name', (name) => {
    const libctx = new LibCtx();
    expect(codeOf(() => Digest.fetch(libctx, name))).toBe('ERR_FETCH_UNSUPPORTED');
    expect(codeOf(() => libctx.fetch(name, 'X'))).toBe('ERR_INVALID_ARGUMENT');
    libctx.addBuiltin(name, provider(name, [marker(name)])).loadSync(name);
    expect(winner(libctx, name, 'constructor=no')).toBe(name);
  });
});

describe('choosing', () => {
  const three = () =>
    contextWith({
      a: [marker('X')],
      b: [marker('X', 0, { properties: 'fast' })],
      c: [marker('X', 0, { properties: 'fast,fips' })],
    });

  test('optional clauses, then priority, then the order of loading', () => {
    const libctx = three();
    expect(['', '?fast', '?fast,?fips', 'fips=no,?fast'].map((query) => winner(libctx, 'X', query))).toEqual([
      'a',
      'b',
      'c',
      'b',
    ]);
    libctx.addBuiltin('d', provider('d', [marker('X')])).loadSync('d', { priority: 1 });
    expect([winner(libctx, 'X'), winner(libctx, 'X', '?fast')]).toEqual(['d', 'b']);
  });

  test('a query overrides or removes a default clause', () => {
    const libctx = three().setDefaultProperties('fips=yes');
    expect(['', '-fips', 'fips=no,fast', '?fips=no'].map((query) => winner(libctx, 'X', query))).toEqual([
      'c',
      'a',
      'b',
      'a',
    ]);
  });

  test('bad default properties change nothing', () => {
    const libctx = contextWith({ a: [marker('X')] }).setDefaultProperties('?a');
    expect(codeOf(() => libctx.setDefaultProperties('fips=yes'))).toBe('ERR_FETCH_UNSUPPORTED');
    expect(codeOf(() => libctx.setDefaultProperties('a=='))).toBe('ERR_PROPERTY_SYNTAX');
    expect(libctx.defaultProperties).toBe('?a');
  });

  test('explain gives every candidate and the clause that ruled it out', () => {
    const { query, candidates } = three().setDefaultProperties('?fips').explain('digest', 'x', 'fast');
    expect(query).toBe('fast,?fips');
    expect(candidates).toMatchObject([
      { provider: 'a', chosen: false, ruledOutBy: 'fast', reason: 'offers it with fast unset' },
      { provider: 'b', chosen: false, reason: 'meets fewer optional clauses' },
      { provider: 'c', chosen: true, properties: 'provider=c,fast,fips' },
    ]);
  });
});

describe('errors', () => {
  const message = (libctx, name) => {
    const error = errorOf(() => Digest.fetch(libctx, name));
    expect(error.code).toBe('ERR_FETCH_UNSUPPORTED');
    return error.message;
  };
  const standard = () => contextWith({ default: [marker('MD5'), marker('SHA2-256:SHA256')], encoder: [] });

  test('name the package that has the algorithm', () => {
    expect(message(standard(), 'MD4')).toBe(
      'no digest "MD4" in the loaded providers (default, encoder).\n' +
        "  MD4 is in @provender/provider-legacy: install it and call libctx.load('legacy').",
    );
  });

  test('blame the default properties', () => {
    const libctx = standard();
    libctx.addBuiltin('fips', provider('fips', [marker('SHA256')], { properties: 'fips=yes' })).loadSync('fips');
    expect(message(libctx.setDefaultProperties('fips=yes'), 'MD5')).toBe(
      'no digest "MD5" matches "fips=yes" (from the context\'s default properties).\n' +
        '  default offers it with fips unset. To exempt this one fetch, pass the query "-fips".',
    );
  });

  test('suggest the nearest name, and escape what they quote', () => {
    expect(message(standard(), 'SHA265')).toContain('Did you mean "SHA256"?');
    expect(message(standard(), `\u001b[2J${'x'.repeat(9999)}`)).toMatch(/^[\n -~…]{1,400}$/);
  });

  test('say when a load has switched off the default', () => {
    const libctx = new LibCtx().addBuiltin('default', provider('default'), { fallback: true });
    libctx.addBuiltin('legacy', provider('legacy')).loadSync('legacy');
    expect(message(libctx, 'SHA256')).toContain('Loading "legacy" switched off the default provider');
  });

  test('name the function that a table lacks; what is listed can still be fetched', () => {
    const table = (...ids) => ids.map((id) => [id, () => {}]);
    const libctx = contextWith({
      a: raw([
        { names: 'NOFINAL', dispatch: table(1, 2, 3, 6) },
        { names: 'BADPROPS', properties: 'a==', dispatch: table(5) },
        { names: 'NOTABLE', dispatch: {} },
        { names: 'GOOD', description: 'fine', dispatch: table(5, 7777) },
      ]),
    });
    expect(errorOf(() => Digest.fetch(libctx, 'NOFINAL')).message).toBe(
      'the provider "a" gives the digest "NOFINAL" no function DIGEST_FINAL (4).',
    );
    for (const name of ['NOFINAL', 'BADPROPS', 'NOTABLE'])
      expect(codeOf(() => Digest.fetch(libctx, name))).toBe('ERR_PROVIDER_INVALID');
    expect(libctx.list(Digest).map(({ name }) => Digest.fetch(libctx, name).description)).toEqual(['fine']);
  });

  test.each([[undefined], [[null]], [[{ names: ':' }]], [[{ names: ['A'] }]]])('refuse the list %j', (algorithms) => {
    expect(codeOf(() => Digest.fetch(contextWith({ a: raw(algorithms) }), 'A'))).toBe('ERR_PROVIDER_INVALID');
  });
});

describe('querying', () => {
  test.each([
    [false, 1],
    [true, 3],
  ])('with noCache %s, three fetches query and unquery %i times', (noCache, times) => {
    const query = vi.fn(() => ({ noCache, algorithms: [{ names: 'X', dispatch: [[5, () => bytes(1)]] }] }));
    const unquery = vi.fn((_, __, algorithms) => algorithms.pop().dispatch.pop());
    const libctx = contextWith({
      a: () => ({
        provctx: 'ctx',
        dispatch: [
          [1027, query],
          [1028, unquery],
        ],
      }),
    });
    for (const name of ['X', 'x', 'X']) expect(Digest.fetch(libctx, name).digest(none)).toEqual(bytes(1));
    expect([query.mock.calls.length, unquery.mock.calls.length]).toEqual([times, times]);
    expect(unquery.mock.lastCall.slice(0, 2)).toEqual(['ctx', 1]);
  });

  test('a noCache provider may change its offer', () => {
    const offer = [];
    const libctx = contextWith({ a: provider('a', () => offer, { noCache: true }) });
    expect(libctx.list(Digest)).toEqual([]);
    offer.push(marker('X'));
    expect(winner(libctx, 'X')).toBe('a');
  });

  test("a provider's own operation is fetched by number or by description", () => {
    const sum = (...values) => values.reduce((a, b) => a + b);
    const libctx = contextWith({ a: [defineAlgorithm(4711, { names: ['FOO'] }, () => [[1, sum]])] });
    expect(libctx.fetch(4711, 'foo').getFunction(1)(1, 2, 3, 4, 5, 6, 7, 8)).toBe(36);
    expect(libctx.fetch(4711, 'foo').getFunction(2)).toBeUndefined();
    const bar = { id: 4711, name: 'bar', ids: { sum: 1 } };
    expect(libctx.fetch(bar, 'FOO').implementation.functions.sum(1, 2)).toBe(3);
    expect(errorOf(() => libctx.fetch(bar, 'FOP')).message).toMatch(/no bar "FOP".*Did you mean "FOO"/s);
    expect(codeOf(() => Cipher.fetch(libctx, 'FOO'))).toBe('ERR_FETCH_UNSUPPORTED');
  });

  test('a memo lasts until the context changes', () => {
    const libctx = new LibCtx();
    const compute = () => ({ dispose: vi.fn() });
    const first = libctx.memo(compute);
    expect(libctx.memo(compute)).toBe(first);
    libctx.loadSync('null');
    expect(first.dispose).toHaveBeenCalledOnce();
    expect(libctx.memo(compute)).not.toBe(first);
  });
});
