import { readWord, writeWord } from '../bytes/words.js';
import { BlockQueue } from './block-queue.js';
import { OwnedState } from './owned-state.js';

/** GHASH (SP 800-38D, 6.4) with a state that can be copied, which noble's public API does not offer. */
export class Ghash extends OwnedState {
  /** The product of the key and each byte, as four words: Shoup's method. */
  private readonly table = new Int32Array(1024);
  private readonly sum = new Int32Array(4);
  private readonly queue = new BlockQueue(16);

  constructor(key: Uint8Array) {
    super();
    const { table } = this;
    for (let i = 0; i < 4; i++) table[512 + i] = readWord(key, 4 * i);
    // The top bit of a byte is x^0, and each lower bit multiplies by x (6.3).
    for (let from = 512, to = 256; to >= 4; from = to, to >>= 1) {
      table[to] = (table[from] >>> 1) ^ (-(table[from + 3] & 1) & 0xe1000000);
      for (let i = 1; i < 4; i++) table[to + i] = (table[from + i] >>> 1) | (table[from + i - 1] << 31);
    }
    for (let bit = 8; bit < 1024; bit *= 2)
      for (let i = 4; i < bit; i++) table[bit + i] = table[bit + (i & 3)] ^ table[i];
  }

  update(bytes: Uint8Array): this {
    this.queue.feed(bytes, (blocks) => this.absorb(blocks));
    return this;
  }

  /** Fills the current block with zeros. */
  pad(): this {
    return this.update(new Uint8Array(-this.queue.total & 15));
  }

  /** Ends the input with two lengths, which are given in bytes. Returns the hash, and starts again. */
  digest(first: number, second: number): Uint8Array {
    const block = new Uint8Array(16);
    for (const [i, length] of [first, second].entries()) {
      writeWord(block, 8 * i, length / 2 ** 29);
      writeWord(block, 8 * i + 4, length * 8);
    }
    const { sum } = this.pad().update(block);
    for (let i = 0; i < 4; i++) writeWord(block, 4 * i, sum[i]);
    sum.fill(0);
    return block;
  }

  private absorb(blocks: Uint8Array): void {
    const { table, sum } = this;
    for (let at = 0; at < blocks.length; at += 16) {
      // biome-ignore format: the words of one number read best on one line.
      let a = 0, b = 0, c = 0, d = 0;
      for (let i = 3; i >= 0; i--) {
        for (let word = sum[i] ^ readWord(blocks, at + 4 * i), n = 0; n < 4; n++, word >>= 8) {
          const row = (word & 255) << 2;
          // Multiplies by x^8. The byte that overflows comes back times x^7 + x^2 + x + 1.
          const over = d << 24;
          d = ((d >>> 8) | (c << 24)) ^ table[row + 3];
          c = ((c >>> 8) | (b << 24)) ^ table[row + 2];
          b = ((b >>> 8) | (a << 24)) ^ table[row + 1];
          a = (a >>> 8) ^ over ^ (over >>> 1) ^ (over >>> 2) ^ (over >>> 7) ^ table[row];
        }
      }
      sum[0] = a;
      sum[1] = b;
      sum[2] = c;
      sum[3] = d;
    }
  }
}
