import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineStandardDigest } from '@provender/rules/digests';
import { BlockHash } from '../bytes/block-hash.js';
import { readWord } from '../bytes/words.js';
import { multiply } from '../ciphers/s-boxes.js';

/** The mini-boxes that the S-box is built from, and the first row of the circulant diffusion matrix. */
const E = [0x1, 0xb, 0x9, 0xc, 0xd, 0x6, 0xf, 0x3, 0xe, 0x8, 0x7, 0x4, 0xa, 0x2, 0x5, 0x0];
const R = [0x7, 0xc, 0xb, 0xd, 0xe, 0x4, 0x9, 0xf, 0x6, 0x3, 0x8, 0xa, 0x2, 0x5, 0x1, 0x0];
const DIFFUSION = [1, 1, 4, 1, 8, 5, 2, 9];

interface Tables {
  readonly sbox: Uint8Array;
  /** For each column and byte, the two words that it adds to its row. */
  readonly mixing: Int32Array;
  /** Room for the round key, the cipher's state and the output of a round. */
  readonly scratch: readonly Int32Array[];
}

let tables: Tables | undefined;

function buildTables(): Tables {
  const sbox = Uint8Array.from({ length: 256 }, (_, byte) => {
    const high = E[byte >> 4];
    const low = E.indexOf(byte & 15);
    const shared = R[high ^ low];
    return (E[high ^ shared] << 4) | E.indexOf(low ^ shared);
  });
  const mixing = new Int32Array(8 * 256 * 2);
  for (let entry = 0; entry < 8 * 256; entry++) {
    for (let i = 0; i < 8; i++) {
      const product = multiply(sbox[entry & 0xff], DIFFUSION[(i - (entry >> 8)) & 7], 0x11d);
      mixing[2 * entry + (i >> 2)] |= product << (24 - 8 * (i & 3));
    }
  }
  return { sbox, mixing, scratch: [new Int32Array(16), new Int32Array(16), new Int32Array(16)] };
}

/** Substitutes, shifts the columns and mixes the rows of a matrix that has two words for each row. */
function round(mixing: Int32Array, input: Int32Array, output: Int32Array): void {
  for (let row = 0; row < 8; row++) {
    let left = 0;
    let right = 0;
    for (let column = 0; column < 8; column++) {
      const word = input[2 * ((row - column) & 7) + (column >> 2)];
      const at = 2 * (256 * column + ((word >>> (24 - 8 * (column & 3))) & 0xff));
      left ^= mixing[at];
      right ^= mixing[at + 1];
    }
    output[2 * row] = left;
    output[2 * row + 1] = right;
  }
}

class Whirlpool extends BlockHash {
  constructor() {
    super(64, new Int32Array(16));
  }

  /** The block cipher W in the Miyaguchi-Preneel construction. */
  protected compress(bytes: Uint8Array, offset: number): void {
    tables ??= buildTables();
    const { sbox, mixing, scratch } = tables;
    const [key, block, mixed] = scratch;
    const { state } = this;
    key.set(state);
    for (let i = 0; i < 16; i++) state[i] ^= readWord(bytes, offset + 4 * i);
    block.set(state);
    for (let number = 0; number < 10; number++) {
      round(mixing, key, mixed);
      key.set(mixed);
      key[0] ^= readWord(sbox, 8 * number);
      key[1] ^= readWord(sbox, 8 * number + 4);
      round(mixing, block, mixed);
      for (let i = 0; i < 16; i++) block[i] = mixed[i] ^ key[i];
    }
    for (let i = 0; i < 16; i++) state[i] ^= block[i];
    for (const words of scratch) words.fill(0);
  }

  final(): Uint8Array {
    this.padWithLength(32, false);
    return this.stateBytes(false);
  }
}

/** The digest Whirlpool (ISO/IEC 10118-3): `EVP_whirlpool`. */
export const whirlpoolDigest: AlgorithmDefinition = defineStandardDigest('WHIRLPOOL', {
  create: () => new Whirlpool(),
});
