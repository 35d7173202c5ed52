import { spawnSync } from 'node:child_process';
import { Digest, LibCtx } from '@provender/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { hasOpenssl } from '../../../tools/src/testing/outside.js';
import { contextWith, errorOf, marker } from './providers.js';

const offering = (properties) => contextWith({ default: [marker('X', 0, { properties })] });
const matches = (libctx, query) => libctx.list(Digest, query).length > 0;

test.each([
  ['n=16', 'n=0x10', true],
  ['n=0x1F', 'n=037', true],
  ['n=010', 'n=10', false],
  ['n=-5', 'n=-5', true],
  ['n=1', 'n="1"', false],
  ['n=1', 'n!=2', true],
  ['n=9223372036854775807', 'n=9223372036854775806', false],
  ['Name=Value', 'NAME=VALUE', true],
  ['name="Value"', 'name=Value', false],
  ['name="a, b"', "name='a, b'", true],
  ['flag', 'flag=yes', true],
  ['a.b_c=d-e', ' a.b_c = d-e , ? z ', true],
])('the definition %s and the query %s match: %s', (definition, query, expected) => {
  expect(matches(offering(definition), query)).toBe(expected);
});

test.each([
  'a=',
  'a,',
  ',a',
  'a,,b',
  '1a',
  'a..b',
  '-a=1',
  '?-a',
  'a=08',
  'a=0x',
  'a="x',
  'a=1x',
  'a b',
  'a,A',
  'a=9223372036854775808',
  'é',
  '__proto__',
])('the query %s is refused', (query) => {
  expect(errorOf(() => matches(offering(''), query))).toMatchObject({
    code: 'ERR_PROPERTY_SYNTAX',
    message: expect.stringMatching(/column \d+/),
  });
});

test.skipIf(!hasOpenssl())('queries choose as they do in the openssl command', () => {
  const libctx = offering('');
  const queries = [
    ...[
      'provider=default',
      'PROVIDER=DEFAULT',
      'provider="DEFAULT"',
      "provider='default'",
      'provider!=default',
      'provider!=1',
    ],
    ...[
      'provider',
      'provider=no',
      '?provider=other',
      '-provider',
      'fips',
      'fips=no',
      'fips=NO',
      'fips="no"',
      'fips="NO"',
    ],
    ...[
      'fips!=yes',
      'fips!=no',
      'x=other',
      'x!=other',
      'x=0',
      'x!=0',
      '?x=1',
      ' x = no , provider = default ',
      'x=no,fips',
    ],
  ];
  for (const query of queries) {
    const env = { ...process.env, OPENSSL_CONF: '' };
    const { status } = spawnSync(
      'openssl',
      ['mac', '-propquery', query, '-macopt', `hexkey:${'00'.repeat(16)}`, 'SIPHASH'],
      { input: '', env },
    );
    expect(matches(libctx, query), query).toBe(status === 0);
  }
});

test('a query may have 4 KiB, counted in bytes', () => {
  const libctx = new LibCtx();
  const query = (filler) => () => matches(libctx, `a="${filler}"`);
  expect([codeOf(query('x'.repeat(4092))), codeOf(query('é'.repeat(2046)))]).toEqual([undefined, undefined]);
  expect(errorOf(query('x'.repeat(4093)))).toMatchObject({
    code: 'ERR_LIMIT_EXCEEDED',
    message: expect.stringContaining('querySize'),
  });
  expect(codeOf(query('é'.repeat(2047)))).toBe('ERR_LIMIT_EXCEEDED');
  libctx.setLimits({ querySize: 5000 });
  expect(codeOf(query('x'.repeat(4093)))).toBeUndefined();
  for (const limits of [{ querySize: -1 }, { querySize: Number.NaN }, { constructor: 1 }]) {
    expect(codeOf(() => libctx.setLimits(limits))).toBe('ERR_INVALID_ARGUMENT');
  }
});

test('any text is a query that reads back the same, or a syntax error', () => {
  const libctx = new LibCtx();
  const text = fc.string({ unit: fc.constantFrom(...'ab01x8=!?-,."\' \t\0é'), maxLength: 12 });
  const check = (query) => {
    const code = codeOf(() => libctx.setDefaultProperties(query));
    expect([undefined, 'ERR_PROPERTY_SYNTAX']).toContain(code);
    const { defaultProperties } = libctx;
    expect(libctx.setDefaultProperties(defaultProperties).defaultProperties).toBe(defaultProperties);
  };
  fc.assert(fc.property(text, check), { seed: 1, numRuns: 3000 });
});

test('clauses hold as a model says, however their values are written', () => {
  const spellings = (value) =>
    typeof value === 'number'
      ? [`${value}`, `0x${value.toString(16)}`, `0${value.toString(8)}`]
      : [value.toUpperCase(), `"${value}"`, `'${value}'`];
  const clause = fc.record({
    name: fc.constantFrom('a', 'b', 'c.d'),
    value: fc.constantFrom('yes', 'no', 'word', 0, 9, 255),
    spelling: fc.nat(2),
    equal: fc.boolean(),
    optional: fc.boolean(),
  });
  const clauses = fc.uniqueArray(clause, { selector: ({ name }) => name });
  const check = (defined, asked) => {
    const libctx = offering(defined.map(({ name, value, spelling }) => `${name}=${spellings(value)[spelling]}`).join());
    const query = asked.map(
      (c) => `${c.optional ? '?' : ''}${c.name}${c.equal ? '=' : '!='}${spellings(c.value)[c.spelling]}`,
    );
    const holds = ({ name, value, equal, optional }) => {
      const actual = defined.find((other) => other.name === name)?.value;
      return (
        optional || ((actual !== undefined || typeof value === 'string') && ((actual ?? 'no') === value) === equal)
      );
    };
    expect(matches(libctx, query.join())).toBe(asked.every(holds));
  };
  fc.assert(fc.property(clauses, clauses, check), { seed: 2, numRuns: 500 });
});
