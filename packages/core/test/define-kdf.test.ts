import { Kdf, LibCtx } from '@provender/core';
import { defineKdf, defineProvider, invalidParam, param } from '@provender/core/provider';
import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const counter = (next) => ({
  derive: (length) => new Uint8Array(length).map(() => next++),
  clone: () => counter(next),
});
const algorithms = [
  defineKdf({
    names: ['COUNT'],
    params: { start: param.uint() },
    check({ start }) {
      if (start === 13) throw invalidParam('start', 'another number');
    },
    create: ({ start = 0 }) => counter(start),
  }),
  defineKdf({
    names: ['ECHO'],
    params: { seed: { ...param.bytes({ joined: true }), accumulates: true } },
    derive: (length, { seed = new Uint8Array(0) }) => seed.slice(0, length),
  }),
  defineKdf({ names: ['IDLE'], params: {} }),
];
const libctx = new LibCtx();
libctx.addBuiltin('demo', defineProvider({ name: 'demo', version: '1.0.0', algorithms }));
libctx.loadSync('demo');

test('a KDF with a state goes on until a param is accepted', () => {
  const ctx = Kdf.fetch(libctx, 'COUNT').newCtx({ start: 5 });
  expect([...ctx.derive(2), ...ctx.dup().derive(1)]).toEqual([5, 6, 7]);
  expect(codeOf(() => ctx.setParams({ start: 13 }))).toBe('ERR_PARAM_INVALID');
  expect([...ctx.derive(1), ...ctx.derive(1, { start: 1 }), ...ctx.reset().derive(1)]).toEqual([7, 1, 0]);
});

test('a param that accumulates does so until the reset', () => {
  const ctx = Kdf.fetch(libctx, 'ECHO').newCtx({ seed: Uint8Array.of(1) });
  expect([...ctx.derive(2, { seed: Uint8Array.of(2) })]).toEqual([1, 2]);
  expect([...ctx.reset().derive(1, { seed: Uint8Array.of(3) })]).toEqual([3]);
});

test('a KDF that cannot derive says so', () => {
  expect(codeOf(() => Kdf.fetch(libctx, 'IDLE').derive(1, {}))).toBe('ERR_PROVIDER_INVALID');
});
