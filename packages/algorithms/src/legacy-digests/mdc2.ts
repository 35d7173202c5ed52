import { type AlgorithmDefinition, defineDigest, param, type Values, wipe } from '@provender/core/provider';
import { readWord } from '../bytes/words.js';
import { createDes } from '../ciphers/des.js';
import { BlockHash } from '../digests/block-hash.js';

/** The padding methods of ISO/IEC 10118-1: 1 adds zeros if the last block is short, 2 always adds a 1 bit first. */
const mdc2Params = { 'pad-type': param.uint({ min: 1, max: 2 }) };

class Mdc2 extends BlockHash {
  constructor() {
    super(8, [0x52525252, 0x52525252, 0x25252525, 0x25252525]);
  }

  protected blank(): Mdc2 {
    return new Mdc2();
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
      // Each result keeps its left word and gives its right word to the other half.
      this.state[2 * half] = readWord(block, 0) ^ readWord(bytes, offset);
      this.state[3 - 2 * half] = readWord(block, 4) ^ readWord(bytes, offset + 4);
    }
    wipe(keys, block);
  }

  final({ 'pad-type': padType }: Values<typeof mdc2Params>): Uint8Array {
    if (padType === 2) this.update(Uint8Array.of(0x80));
    this.update(new Uint8Array((8 - (this.length % 8)) % 8));
    return this.stateBytes(false);
  }
}

/** ISO/IEC 10118-2, over DES: `EVP_mdc2`. */
export const mdc2Digest: AlgorithmDefinition = defineDigest({
  names: ['MDC2', '2.5.8.3.101'],
  size: 16,
  blockSize: 8,
  params: mdc2Params,
  create: () => new Mdc2(),
});
