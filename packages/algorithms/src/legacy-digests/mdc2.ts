import { type AlgorithmDefinition, wipe } from '@provender/core/provider';
import { defineStandardDigest } from '@provender/rules/digests';
import { BlockHash } from '../bytes/block-hash.js';
import { readWord } from '../bytes/words.js';
import { createDes } from '../ciphers/des.js';

class Mdc2 extends BlockHash {
  constructor() {
    super(8, [0x52525252, 0x52525252, 0x25252525, 0x25252525]);
  }

  protected compress(bytes: Uint8Array, offset: number): void {
    const keys = this.stateBytes(false);
    const block = new Uint8Array(8);
    for (const half of [0, 1]) {
      const key = keys.subarray(8 * half, 8 * half + 8);
      key[0] = (key[0] & 0x9f) | (0x40 >> half);
      const des = createDes(key);
      block.set(bytes.subarray(offset, offset + 8));
      des.encrypt(block, 0);
      des.destroy();
      // Each result keeps its left word and passes its right word to the other half.
      this.state[2 * half] = readWord(block, 0) ^ readWord(bytes, offset);
      this.state[3 - 2 * half] = readWord(block, 4) ^ readWord(bytes, offset + 4);
    }
    wipe(keys, block);
  }

  final(): Uint8Array {
    this.update(new Uint8Array((8 - (this.length % 8)) % 8));
    return this.stateBytes(false);
  }
}

/** The retired digest MDC-2 (ISO/IEC 10118-2), built on DES: `EVP_mdc2`. */
export const mdc2Digest: AlgorithmDefinition = defineStandardDigest('MDC2', { create: () => new Mdc2() });
