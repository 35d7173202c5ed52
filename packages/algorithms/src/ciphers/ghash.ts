import { BlockHash } from '../bytes/block-hash.js';
import { xorInto } from '../bytes/strings.js';
import { readWord } from '../bytes/words.js';

/** GHASH (SP 800-38D, 6.4) with a state that can be copied, which noble's public API does not offer. */
export class Ghash extends BlockHash {
  /** The product of the key and each byte, as four words: Shoup's method. */
  private readonly table = new Int32Array(1024);
  /** What GCM adds to the hash to make the tag. */
  mask: Uint8Array = new Uint8Array(16);

  constructor(key: Uint8Array) {
    super(16, [0, 0, 0, 0]);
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

  /** Returns the hash of the whole blocks so far XORed with `mask`, and starts again. */
  final(): Uint8Array {
    const hash = xorInto(this.stateBytes(false), this.mask);
    this.state.fill(0);
    return hash;
  }

  protected compress(bytes: Uint8Array, at: number): void {
    const { table, state } = this;
    // biome-ignore format: the words of one number read best on one line.
    let a = 0, b = 0, c = 0, d = 0;
    for (let i = 3; i >= 0; i--) {
      for (let word = state[i] ^ readWord(bytes, at + 4 * i), n = 0; n < 4; n++, word >>= 8) {
        const row = (word & 255) << 2;
        // Multiplies by x^8. The byte that overflows comes back times x^7 + x^2 + x + 1.
        const over = d << 24;
        d = ((d >>> 8) | (c << 24)) ^ table[row + 3];
        c = ((c >>> 8) | (b << 24)) ^ table[row + 2];
        b = ((b >>> 8) | (a << 24)) ^ table[row + 1];
        a = (a >>> 8) ^ over ^ (over >>> 1) ^ (over >>> 2) ^ (over >>> 7) ^ table[row];
      }
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }
}
