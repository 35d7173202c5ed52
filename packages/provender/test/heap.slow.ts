import { createLibCtx, Digest, Key } from 'provender';
import { expect, test } from 'vitest';
import { heapGrowth } from '../../../tools/src/testing/heap.js';

test('100,000 standard contexts, made, now and then used, and disposed, keep the heap flat', () => {
  const pem = Key.generate(createLibCtx(), 'ED25519').encode();
  function cycle(round) {
    using libctx = createLibCtx();
    // A context's first fetch and first key each take as long as many cycles without them.
    if (round % 20 === 0) Digest.fetch(libctx, 'SHA256').newCtx().update(pem).final();
    if (round % 500 === 0) Key.decode(libctx, pem).sign(pem);
  }
  expect(heapGrowth(100_000, cycle)).toBeLessThan(2e6);
});
