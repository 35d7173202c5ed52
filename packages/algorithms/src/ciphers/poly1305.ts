import { BlockHash } from '../bytes/block-hash.js';
import { readWordLE } from '../bytes/words.js';

// A number is six limbs of 22 bits, so that each sum of products is below 2^53 and exact in a double.
const RADIX = 2 ** 22;
const MASK = RADIX - 1;

/** Bit 128, which follows every whole block, as it lies in the top limb. */
const END_BIT = 1 << 18;

/** The bits of `r` that clamping keeps (RFC 8439, 2.5), by limb. */
const CLAMP = [0x3fffff, 0x3ff03f, 0xffff, 0x3fffff, 0x3ffc0f, 0x3fff];

/** Poly1305 (RFC 8439, 2.5) with a state that can be copied, which noble's public API does not offer. */
export class Poly1305 extends BlockHash {
  readonly size = 16;
  private readonly r = new Float64Array(6);
  private readonly s: Uint8Array;

  /** The key has 32 bytes, and is copied. */
  constructor(key: Uint8Array) {
    super(16, [0, 0, 0, 0, 0, 0]);
    for (let i = 0; i < 6; i++) this.r[i] = (readWordLE(key, (22 * i) >> 3) >>> ((22 * i) & 7)) & CLAMP[i];
    this.s = new Uint8Array(key.subarray(16, 32));
  }

  /** Returns the tag, and wipes the state. */
  final(): Uint8Array {
    const { state: sum, pending, s } = this;
    const used = this.length % 16;
    if (used > 0) {
      pending.fill(0, used)[used] = 1;
      this.compressAll(pending, 0, 16, 0);
    }
    // Fold the bits from 130 up. The sum is then below 2p, and is at least p exactly if adding 5 reaches bit 130.
    sum[0] += 5 * (sum[5] >> 20);
    sum[5] &= 0xfffff;
    let carry = 5;
    for (let i = 0; i < 5; i++) carry = (carry + sum[i]) >> 22;
    carry = 5 * ((carry + sum[5]) >> 20);
    const tag = new Uint8Array(16);
    for (let i = 0, limb = 0, bits = 0; i < 16; i++, bits -= 8, carry >>>= 8) {
      if (bits < 8) {
        carry += sum[limb++] << bits;
        bits += 22;
      }
      carry += s[i];
      tag[i] = carry;
    }
    this.destroy();
    return tag;
  }

  protected compress(bytes: Uint8Array, at: number): void {
    this.compressAll(bytes, at, at + 16);
  }

  /** For each block, sum = (sum + block) * r. Limbs past the sixth wrap around, since 2^132 = 20 modulo 2^130 - 5. */
  protected override compressAll(blocks: Uint8Array, start: number, end: number, endBit = END_BIT): void {
    const { state: sum, r } = this;
    const view = new DataView(blocks.buffer, blocks.byteOffset, blocks.length);
    // biome-ignore format: the limbs of one number read best on one line.
    const r0 = r[0], r1 = r[1], r2 = r[2], r3 = r[3], r4 = r[4], r5 = r[5];
    // biome-ignore format: as above.
    const w1 = 20 * r1, w2 = 20 * r2, w3 = 20 * r3, w4 = 20 * r4, w5 = 20 * r5;
    // biome-ignore format: as above.
    let h0 = sum[0], h1 = sum[1], h2 = sum[2], h3 = sum[3], h4 = sum[4], h5 = sum[5];
    for (let at = start; at < end; at += 16) {
      h0 += view.getInt32(at, true) & MASK;
      h1 += (view.getInt32(at + 2, true) >>> 6) & MASK;
      h2 += (view.getInt32(at + 5, true) >>> 4) & MASK;
      h3 += (view.getInt32(at + 8, true) >>> 2) & MASK;
      h4 += view.getInt32(at + 11, true) & MASK;
      h5 += (view.getInt32(at + 12, true) >>> 14) | endBit;
      const d0 = h0 * r0 + h1 * w5 + h2 * w4 + h3 * w3 + h4 * w2 + h5 * w1;
      const d1 = h0 * r1 + h1 * r0 + h2 * w5 + h3 * w4 + h4 * w3 + h5 * w2;
      const d2 = h0 * r2 + h1 * r1 + h2 * r0 + h3 * w5 + h4 * w4 + h5 * w3;
      const d3 = h0 * r3 + h1 * r2 + h2 * r1 + h3 * r0 + h4 * w5 + h5 * w4;
      const d4 = h0 * r4 + h1 * r3 + h2 * r2 + h3 * r1 + h4 * r0 + h5 * w5;
      const d5 = h0 * r5 + h1 * r4 + h2 * r3 + h3 * r2 + h4 * r1 + h5 * r0;
      // No limb of h is much above 2^23, so d5 is below 2^48, the others are below 2^52, and each t fits in 31 bits.
      const t0 = (d0 & MASK) + 20 * ((d5 / RADIX) | 0);
      const t1 = (d1 & MASK) + ((d0 / RADIX) | 0);
      const t2 = (d2 & MASK) + ((d1 / RADIX) | 0);
      const t3 = (d3 & MASK) + ((d2 / RADIX) | 0);
      const t4 = (d4 & MASK) + ((d3 / RADIX) | 0);
      const t5 = (d5 & MASK) + ((d4 / RADIX) | 0);
      h0 = (t0 & MASK) + 20 * (t5 >> 22);
      h1 = (t1 & MASK) + (t0 >> 22);
      h2 = (t2 & MASK) + (t1 >> 22);
      h3 = (t3 & MASK) + (t2 >> 22);
      h4 = (t4 & MASK) + (t3 >> 22);
      h5 = (t5 & MASK) + (t4 >> 22);
    }
    sum.set([h0, h1, h2, h3, h4, h5]);
  }
}
