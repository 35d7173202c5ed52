import { Key, LibCtx } from '@provender/core';
import { defineKeyManager, defineProvider, defineSignature, param } from '@provender/core/provider';
import { describe, expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const params = { digest: param.text(), properties: param.text(), first: param.uint(), last: param.uint() };

/** A key whose "signature" is the param "first", the message, and the param "last". */
function keyFor(spec) {
  const keys = defineKeyManager({ names: ['ECHO'], has: () => true, generate: () => ({}) });
  const libctx = new LibCtx();
  const algorithms = [keys, defineSignature({ names: ['ECHO'], params, ...spec })];
  libctx.addBuiltin('echo', defineProvider({ name: 'echo', algorithms })).loadSync('echo');
  return Key.generate(libctx, 'ECHO');
}

const sign = (_, message, { first = 0, last = 0 }) => Uint8Array.of(first, ...message, last);
const collect = (seen) => ({
  update: (bytes) => seen.push(...bytes),
  final: () => Uint8Array.from(seen),
  dup: () => collect([...seen]),
  dispose() {},
});
const begin = (key) => key.newSignatureCtx('sign', { first: 1 }).update(Uint8Array.of(2));

describe.each([
  [
    'prehash',
    {
      prehash: (_, { first }) => collect([first]),
      signDigest: (_, hash, { last }) => Uint8Array.of(...hash, last),
    },
  ],
  ['buffered', { buffered: true, sign }],
])('with %s', (_, spec) => {
  const key = keyFor({ ...spec, fixedParams: ['first'] });

  test('a late param is honoured, in a copy too', () => {
    const ctx = begin(key);
    const copy = ctx.dup().update(Uint8Array.of(3));
    expect([...ctx.setParams({ first: 1, last: 8 }).sign()]).toEqual([1, 2, 8]);
    ctx.dispose();
    expect([...copy.setParams({ last: 9 }).sign()]).toEqual([1, 2, 3, 9]);
  });

  test.each([{ digest: 'SHA1' }, { properties: 'a=b' }, { first: 5 }])('%o is refused, and changes nothing', (late) => {
    const ctx = begin(key).setParams({ last: 8 });
    expect(codeOf(() => ctx.setParams({ ...late, last: 9 }))).toBe('ERR_BAD_STATE');
    expect([...ctx.sign()]).toEqual([1, 2, 8]);
  });
});

test("a back end's own stream refuses any late change", () => {
  const stream = (key, values) => {
    const seen = [];
    return { update: (bytes) => seen.push(...bytes), sign: () => sign(key, seen, values) };
  };
  const ctx = begin(keyFor({ sign, stream }));
  expect(codeOf(() => ctx.setParams({ last: 8 }))).toBe('ERR_BAD_STATE');
  expect([...ctx.setParams({ first: 1 }).sign()]).toEqual([1, 2, 0]);
});

test('a whole-message algorithm takes params until the end', () => {
  const ctx = begin(keyFor({ sign }));
  expect([...ctx.setParams({ first: 5, digest: 'SHA1' }).sign()]).toEqual([5, 2, 0]);
});
