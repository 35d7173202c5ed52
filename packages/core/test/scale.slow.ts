import { applyConfig, Digest, Key, LibCtx, parseConfig } from '@provender/core';
import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { heapGrowth } from '../../../tools/src/testing/heap.js';
import { contextWith, keyToys, marker, none, provider } from './providers.js';

test('caches stay bounded under a million distinct queries', () => {
  const libctx = contextWith({ a: [marker('X')] });
  expect(heapGrowth(1_000_000, (round) => Digest.fetch(libctx, 'X', `?n=${round}`))).toBeLessThan(3e6);
  expect(heapGrowth(100_000, (round) => libctx.candidates(Digest, `name${round}`))).toBeLessThan(3e6);
  expect(heapGrowth(100_000, (round) => libctx.candidates(round, 'X'))).toBeLessThan(5e6);
  expect(libctx.available('a')).toBe(true);
});

// The toys' own log would grow by two entries a cycle, and count as a leak.
const init = provider('a', [marker('X'), ...keyToys({ log: { push() {} } })]);

test('100,000 cycles of create, load, use and dispose keep the heap flat', () => {
  const cycle = () => {
    using libctx = contextWith({ a: init });
    Digest.fetch(libctx, 'X').digest(none);
    using key = Key.import(libctx, 'TOY', { pub: new Uint8Array(4) });
    key.export();
  };
  expect(heapGrowth(100_000, cycle)).toBeLessThan(2e6);
});

test('one context keeps nothing of unloaded providers, or of children and objects that nobody disposed', () => {
  const libctx = new LibCtx().addBuiltin('a', init);
  const cycle = () => {
    using loaded = libctx.loadSync('a');
    loaded.provctx.core.objCreate(loaded, '1.2.3', 'X');
    Digest.fetch(libctx.newChild(), '1.2.3').newCtx().update(none);
  };
  expect(heapGrowth(30_000, cycle)).toBeLessThan(2e6);
  expect(libctx.providers()).toEqual([]);
});

test('a config of 10,000 lines activates 100 providers', async () => {
  const libctx = new LibCtx();
  let text = 'openssl_conf = init\ninit::providers = list\n';
  for (let id = 0; id < 100; id++) {
    libctx.addBuiltin(`p${id}`, provider(`p${id}`, [marker('X')]));
    const settings = Array.from({ length: 96 }, (_, index) => `key${index} = $priority\n`).join('');
    text += `list::p${id} = s${id}\n[s${id}]\nactivate = 1\npriority = ${id}\n${settings}`;
  }
  expect(await applyConfig(libctx, text)).toHaveLength(100);
  expect(Digest.fetch(libctx, 'X').provider.provctx.config.key95).toBe('99');
});

// At this size, work that grew with the square of the input would not end.
test.each([
  ['spaces', (n) => `a = b${' '.repeat(n)}c`, 'ERR_LIMIT_EXCEEDED'],
  ['escapes', (n) => `a = ${'\\a'.repeat(n / 2)}`, 'ERR_LIMIT_EXCEEDED'],
  ['quotes', (n) => `a = ${'"'.repeat(n)}`, undefined],
  ['empty variables', (n) => `e =\na = ${'$e'.repeat(n / 2)}`, undefined],
  ['continuations', (n) => `a = ${'\\\n'.repeat(n / 2)}`, undefined],
  ['carriage returns', (n) => `\n${'\r'.repeat(n)}a`, 'ERR_CONFIG_SYNTAX'],
  ['words in a header', (n) => `[${'a '.repeat(n / 2)}`, 'ERR_CONFIG_SYNTAX'],
  ['one name set again and again', (n) => 'a=1\nb=2\n'.repeat(n / 8), undefined],
])('4 MB of %s is read', (_, make, code) => expect(codeOf(() => parseConfig(make(4e6)))).toBe(code));
