import assert from 'node:assert/strict';
import { Digest, LibCtx } from '@provender/core';
import { defineDigest, defineProvider } from '@provender/core/provider';
import { textMutation, textOf } from '../mutations/text.js';
import type { Prepare } from '../target.js';

const SAMPLES = [
  'provider=toy',
  '?provider!=default, -fips',
  'level=0x10,?size=-3, mode=017',
  `a.b_c="two words",?quoted='it"s',async`,
].map((text) => Buffer.from(text));

const mutate = textMutation(',', [
  ...`?!=-+.,'"`,
  '!=',
  '0x',
  '08',
  'yes',
  'no',
  'fips',
  'provider',
  '9223372036854775808',
]);

/** Property queries, in a fetch and as a context's defaults. */
export const prepare: Prepare = () => {
  const toy = defineDigest({
    names: ['TOY'],
    properties: 'level=16,size=-3,mode=15,a.b_c="two words"',
    size: 0,
    blockSize: 1,
    create: () => ({ update() {}, final: () => new Uint8Array(0) }),
  });
  const libctx = new LibCtx().addBuiltin('toy', defineProvider({ name: 'toy', version: '1', algorithms: [toy] }));
  libctx.loadSync('toy');
  return {
    make: (random) => mutate(random.pick(SAMPLES), random),
    feed(input, random) {
      if (random.oneIn(2)) return void Digest.fetch(libctx, 'TOY', textOf(input));
      const child = libctx.newChild();
      const written = child.setDefaultProperties(textOf(input)).defaultProperties;
      child.setLimits({ querySize: Infinity });
      assert.doesNotThrow(() => assert.equal(child.setDefaultProperties(written).defaultProperties, written));
    },
  };
};
