import { createLibCtx, Digest, Key } from 'provender';
import { expect, test } from 'vitest';
import { heapGrowth } from '../../../tools/src/testing/heap.js';

test('100,000 standard contexts, each made, used and disposed, keep the heap flat', () => {
  const pem = Key.generate(createLibCtx(), 'ED25519').encode();
  function cycle(round) {
    using libctx = createLibCtx();
    Digest.fetch(libctx, 'SHA256').newCtx().update(pem).final();
    // A context's first key takes as long as many cycles without one.
    if (round % 100 === 0) Key.decode(libctx, pem).sign(pem);
  }
  expect(heapGrowth(100_000, cycle)).toBeLessThan(2e6);
});
