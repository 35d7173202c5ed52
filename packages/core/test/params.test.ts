import {
  Digest,
  findParam,
  makeParam,
  mergeParams,
  ParamType,
  paramsFromText,
  paramToBigInt,
  paramToBytes,
  paramToInteger,
  paramToReal,
  paramToText,
  paramValues,
  timingSafeEqual,
} from '@provender/core';
import { describeParams, param, readParams, writeParams } from '@provender/core/provider';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { bytes, contextWith, errorOf, none, sha256, symmetricToys } from './providers.js';

const schema = {
  int: param.int(),
  uint: param.uint({ max: 100 }),
  big: param.bigint(),
  real: param.real(),
  text: param.text(),
  key: param.bytes({ max: 64 }),
  flag: param.flag(),
  mode: param.choice({ none: 0, Pss: 6 }),
  saltlen: param.textOrInt(),
};
const fromText = (option) => Object.values(readParams(schema, paramsFromText(describeParams(schema), [option])))[0];

test('a value decides its type', () => {
  expect([-1, 1n, 0.5, 'a', none].map((value) => makeParam('k', value).type)).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  [paramToInteger, 0.5],
  [paramToInteger, 2n ** 53n],
  [paramToInteger, '1'],
  [paramToBigInt, 2 ** 53],
  [paramToBigInt, Number.NaN],
  [paramToReal, 2n ** 53n + 1n],
  [paramToText, none],
  [paramToBytes, 'secret'],
])('%o refuses %o', (read, value) => {
  expect(errorOf(() => read(makeParam('k', value)))).toMatchObject({
    code: 'ERR_PARAM_INVALID',
    message: expect.not.stringContaining('secret'),
  });
});

test('integers convert exactly or not at all', () => {
  const integer = fc.oneof(fc.bigInt(-(2n ** 54n), 2n ** 54n), fc.bigInt(-9n, 9n));
  const check = (data, min, max, type) => {
    const given = { key: 'k', type, data };
    expect(codeOf(() => paramToBigInt(given)) === undefined).toBe(type === ParamType.integer || data >= 0n);
    if (data >= min && data <= max && Number.isSafeInteger(Number(data)))
      expect(paramToInteger(given, { min, max })).toBe(Number(data));
    else expect(codeOf(() => paramToInteger(given, { min, max }))).toBe('ERR_PARAM_INVALID');
  };
  fc.assert(fc.property(integer, integer, integer, fc.constantFrom(1, 2), check), { seed: 4, numRuns: 500 });
});

test('values survive being written as params or as text', () => {
  const values = fc.record({
    int: fc.integer(),
    big: fc.bigInt(0n, 2n ** 300n),
    text: fc.string(),
    key: fc.uint8Array({ maxLength: 64 }),
  });
  const check = (given) => {
    expect(readParams(schema, writeParams(schema, given))).toEqual(given);
    const options = [
      `int:${given.int}`,
      `hexbig:${given.big.toString(16)}`,
      `text:${given.text}`,
      `hexkey:${toHex(given.key)}`,
    ];
    expect(readParams(schema, paramsFromText(describeParams(schema), options))).toEqual(given);
  };
  fc.assert(fc.property(values, check), { seed: 5, numRuns: 200 });
});

test.each([
  ['hexkey:00ff', bytes(0, 255)],
  ['hexkey:00:FF', bytes(0, 255)],
  ['key:a:b', utf8('a:b')],
  ['uint:0x10', 16],
  ['real:1.5e1', 15],
  ['flag:2', true],
  ['mode:PSS', 'Pss'],
  ['mode:6', 'Pss'],
  ['saltlen:-1', -1],
  ['rsa_pss_saltlen:max', 'max'],
])('the option %s', (option, expected) => expect(fromText(option)).toEqual(expected));

test.each(['hexkey:0', 'hexkey:zz', 'uint:-1', 'uint:101', 'int:1.5', 'int:', 'real:x', 'hextext:00', 'mode:7', 'key'])(
  'the option %s is refused',
  (option) => expect(codeOf(() => fromText(option))).toBe('ERR_PARAM_INVALID'),
);

test('in a merge the second list wins, in any letter case', () => {
  const merged = mergeParams([makeParam('a', 1), makeParam('B', 2)], [makeParam('b', 3), makeParam('__proto__', 4)]);
  expect(Object.entries(paramValues(merged))).toEqual([
    ['a', 1],
    ['b', 3],
    ['__proto__', 4],
  ]);
  expect([findParam(merged, 'b').data, findParam(merged, 'B')]).toEqual([3, undefined]);
});

test("an object's keys are checked, and a list's unknown keys are ignored", () => {
  const digest = Digest.fetch(contextWith({ a: symmetricToys() }), 'TOY');
  expect(errorOf(() => digest.digest(none, { slat: none }))).toMatchObject({
    code: 'ERR_PARAM_UNKNOWN',
    message: expect.stringContaining('Did you mean "salt"?'),
  });
  expect(codeOf(() => digest.digest(none, JSON.parse('{"__proto__":1}')))).toBe('ERR_PARAM_UNKNOWN');
  expect(digest.digest(none, [makeParam('slat', 1), makeParam('__proto__', 1)])).toEqual(sha256());
  expect(digest.digest(none, { salt: 'a', rounds: undefined })).toEqual(sha256(utf8('a')));
  for (const params of [{ rounds: 10 }, { rounds: '1' }, { salt: 1 }, { salt: null }])
    expect(codeOf(() => digest.digest(none, params))).toBe('ERR_PARAM_INVALID');
  for (const params of [null, 'salt', none, [1]])
    expect(codeOf(() => digest.digest(none, params))).toBe('ERR_INVALID_ARGUMENT');
});

test('timingSafeEqual compares bytes, and nothing else', () => {
  expect([bytes(1, 2), bytes(1, 3), bytes(1)].map((other) => timingSafeEqual(bytes(1, 2), other))).toEqual([
    true,
    false,
    false,
  ]);
  expect(codeOf(() => timingSafeEqual('abc', 'xyz'))).toBe('ERR_INVALID_ARGUMENT');
});
