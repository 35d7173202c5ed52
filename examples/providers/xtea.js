import { defineCipher, defineProvider, param, wipe } from '@provender/core/provider';

// XTEA, by Needham and Wheeler. Its 64-bit block is too small for new designs.
function encryptBlock(key, block, cycles) {
  const word = (index) => new DataView(key.buffer, key.byteOffset).getUint32(4 * (index & 3));
  const mix = (half) => ((half << 4) ^ (half >>> 5)) + half;
  let [left, right, sum] = [Number(block >> 32n) | 0, Number(block & 0xffffffffn) | 0, 0];
  for (let cycle = 0; cycle < cycles; cycle++) {
    left = (left + (mix(right) ^ (sum + word(sum)))) | 0;
    sum = (sum + 0x9e3779b9) | 0;
    right = (right + (mix(left) ^ (sum + word(sum >>> 11)))) | 0;
  }
  return Uint8Array.from([left, right].flatMap((half) => [half >> 24, half >> 16, half >> 8, half]));
}

function counterMode(key, counter, unused = new Uint8Array()) {
  function nextByte(cycles) {
    if (unused.length === 0) unused = encryptBlock(key, counter++, cycles);
    const [byte] = unused;
    unused = unused.subarray(1);
    return byte;
  }
  return {
    update: (bytes, { cycles = 32 }) => Uint8Array.from(bytes, (byte) => byte ^ nextByte(cycles)),
    clone: () => counterMode(key.slice(), counter, unused.slice()),
    destroy: () => wipe(key, unused),
  };
}

const xtea = defineCipher({
  names: ['XTEA-CTR'],
  keyLength: 16,
  ivLength: 8,
  mode: 'ctr',
  params: { cycles: param.uint({ min: 16, max: 128 }) },
  create: ({ key, iv }) => counterMode(key, new DataView(iv.buffer).getBigUint64(0)),
});

export const OSSL_provider_init = defineProvider({ name: 'xtea', algorithms: [xtea] });
