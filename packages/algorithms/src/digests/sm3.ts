import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineStandardDigest } from '@provender/rules/digests';
import { BlockHash } from '../bytes/block-hash.js';
import { readWord, rotateLeft } from '../bytes/words.js';

const IV = [0x7380166f, 0x4914b2b9, 0x172442d7, 0xda8a0600, 0xa96f30bc, 0x163138aa, 0xe38dee4d, 0xb0fb0e4e];
const schedule = new Int32Array(68);

class Sm3 extends BlockHash {
  constructor() {
    super(64, IV);
  }

  /** GB/T 32905-2016, 5.3. */
  protected compress(bytes: Uint8Array, offset: number): void {
    const { state } = this;
    const w = schedule;
    for (let j = 0; j < 16; j++) w[j] = readWord(bytes, offset + 4 * j);
    for (let j = 16; j < 68; j++) {
      const x = w[j - 16] ^ w[j - 9] ^ rotateLeft(w[j - 3], 15);
      w[j] = x ^ rotateLeft(x, 15) ^ rotateLeft(x, 23) ^ rotateLeft(w[j - 13], 7) ^ w[j - 6];
    }
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    let e = state[4];
    let f = state[5];
    let g = state[6];
    let h = state[7];
    for (let j = 0; j < 64; j++) {
      const isEarly = j < 16;
      const a12 = rotateLeft(a, 12);
      const ss1 = rotateLeft((a12 + e + rotateLeft(isEarly ? 0x79cc4519 : 0x7a879d8a, j & 31)) | 0, 7);
      const tt1 = ((isEarly ? a ^ b ^ c : (a & b) | (a & c) | (b & c)) + d + (ss1 ^ a12) + (w[j] ^ w[j + 4])) | 0;
      const tt2 = ((isEarly ? e ^ f ^ g : (e & f) | (~e & g)) + h + ss1 + w[j]) | 0;
      d = c;
      c = rotateLeft(b, 9);
      b = a;
      a = tt1;
      h = g;
      g = rotateLeft(f, 19);
      f = e;
      e = tt2 ^ rotateLeft(tt2, 9) ^ rotateLeft(tt2, 17);
    }
    state[0] ^= a;
    state[1] ^= b;
    state[2] ^= c;
    state[3] ^= d;
    state[4] ^= e;
    state[5] ^= f;
    state[6] ^= g;
    state[7] ^= h;
    w.fill(0);
  }

  final(): Uint8Array {
    this.padWithLength(8, false);
    return this.stateBytes(false);
  }
}

/** The digest SM3 (GB/T 32905-2016): `EVP_sm3`. */
export const sm3Digest: AlgorithmDefinition = defineStandardDigest('SM3', { create: () => new Sm3() });
