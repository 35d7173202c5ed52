import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineStandardDigest } from '@provender/rules/digests';
import { BlockHash } from '../bytes/block-hash.js';
import { readWordLE, rotateLeft } from '../bytes/words.js';

/** Four shifts for each of the three rounds, and the order of the words in the last. */
const SHIFTS = [3, 7, 11, 19, 3, 5, 9, 13, 3, 9, 11, 15];
const THIRD_ORDER = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

class Md4 extends BlockHash {
  constructor() {
    super(64, [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476]);
  }

  /** RFC 1320, 3.4. */
  protected compress(bytes: Uint8Array, offset: number): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let step = 0; step < 48; step++) {
      const round = step >> 4;
      const i = step & 15;
      let word = i;
      let mixed = (b & c) | (~b & d);
      if (round === 1) {
        word = 4 * (i & 3) + (i >> 2);
        mixed = (((b & c) | (b & d) | (c & d)) + 0x5a827999) | 0;
      } else if (round === 2) {
        word = THIRD_ORDER[i];
        mixed = ((b ^ c ^ d) + 0x6ed9eba1) | 0;
      }
      const sum = (a + mixed + readWordLE(bytes, offset + 4 * word)) | 0;
      a = d;
      d = c;
      c = b;
      b = rotateLeft(sum, SHIFTS[4 * round + (i & 3)]);
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
  }

  final(): Uint8Array {
    this.padWithLength(8, true);
    return this.stateBytes(true);
  }
}

/** The broken digest MD4 (RFC 1320), for old data only: `EVP_md4`. */
export const md4Digest: AlgorithmDefinition = defineStandardDigest('MD4', { create: () => new Md4() });
