import { Key, LibCtx } from '@provender/core';
import { defineDecoder, defineProvider } from '@provender/core/provider';
import { mutateBytes } from '../src/fuzz/mutations/bytes.js';

/** The faults that the parser can have when a length runs past the end of its input. The seed selects one. */
const FAULTS = [
  (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint8(bytes[0]),
  () => {
    for (;;);
  },
  () => {
    for (const kept = []; ; ) kept.push(Array(100_000).fill(0));
  },
];

export function prepare(seed) {
  const decoder = defineDecoder({
    names: ['toy'],
    input: 'toy',
    decode({ data }) {
      if (data[0] >= data.length) FAULTS[seed](data);
    },
  });
  const libctx = new LibCtx().addBuiltin('toy', defineProvider({ name: 'toy', version: '1', algorithms: [decoder] }));
  libctx.loadSync('toy');
  return {
    make: (random) => mutateBytes(new Uint8Array(40).fill(1), random),
    feed: (input) => Key.decode(libctx, input),
  };
}
