import { copyBytes } from '@provender/core/provider';
import type { BlockCipher, CounterWidth, Mode } from '../block-cipher.js';
import { Keystream } from '../keystream.js';

/** The encryptions of successive 16-byte counter blocks. It owns its cipher and its counter. */
export class CounterStream extends Keystream {
  private readonly cipher: BlockCipher;
  private readonly width: CounterWidth;
  private readonly mask = new Uint8Array(16);
  private readonly counter: Uint8Array;

  constructor(cipher: BlockCipher, counter: Uint8Array, width: CounterWidth) {
    super(16);
    this.cipher = cipher;
    this.counter = counter;
    this.width = width;
  }

  updatedIv(): Uint8Array {
    return this.counter;
  }

  protected xorBlocks(input: Uint8Array, output: Uint8Array): void {
    const { cipher, counter, width, mask } = this;
    if (cipher.ctr && input.length > 16) {
      cipher.ctr(counter, width, input, output);
      return;
    }
    for (let at = 0; at < input.length; at += 16) {
      for (let i = 15, carry = 1; i >= 0; i--) {
        mask[i] = counter[i];
        if (i < 16 - width) continue;
        carry += counter[i];
        counter[i] = carry;
        carry >>= 8;
      }
      cipher.encrypt(mask, 0);
      for (let i = 0; i < 16; i++) output[at + i] = input[at + i] ^ mask[i];
    }
  }
}

/** SP 800-38A, 6.5, for 16-byte blocks. The whole block counts, big-endian. */
export const ctr: Mode = (algorithm) => ({
  start: (key, job) => new CounterStream(algorithm(key, job.settings), copyBytes(job.iv), 16),
});
