import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineSiphash } from '@provender/rules/macs';
import { BlockHash } from '../bytes/block-hash.js';
import { readWordLE } from '../bytes/words.js';

/** "somepseudorandomlygeneratedbytes": v0 to v3, each as its low word and then its high one. */
const IV = [0x70736575, 0x736f6d65, 0x6e646f6d, 0x646f7261, 0x6e657261, 0x6c796765, 0x79746573, 0x74656462];
const [V0, V1, V2, V3] = [0, 2, 4, 6];

/** a += b; b <<<= bits; b ^= a, on 64-bit values. */
function mix(v: Int32Array, a: number, b: number, bits: number): void {
  const low = v[b];
  const high = v[b + 1];
  const sum = (v[a] + low) | 0;
  v[a + 1] += high + (((v[a] & low) | ((v[a] | low) & ~sum)) >>> 31);
  v[a] = sum;
  v[b] = ((low << bits) | (high >>> (32 - bits))) ^ sum;
  v[b + 1] = ((high << bits) | (low >>> (32 - bits))) ^ v[a + 1];
}

function swapHalves(v: Int32Array, a: number): void {
  const low = v[a];
  v[a] = v[a + 1];
  v[a + 1] = low;
}

function sipRounds(v: Int32Array, count: number): void {
  for (let round = 0; round < count; round++) {
    mix(v, V0, V1, 13);
    swapHalves(v, V0);
    mix(v, V2, V3, 16);
    mix(v, V0, V3, 21);
    mix(v, V2, V1, 17);
    swapHalves(v, V2);
  }
}

class SipHash extends BlockHash {
  readonly size: number;
  private readonly compressionRounds: number;
  private readonly finalRounds: number;

  constructor(key: Uint8Array, size: number, compressionRounds: number, finalRounds: number) {
    super(8, IV);
    this.size = size;
    this.compressionRounds = compressionRounds;
    this.finalRounds = finalRounds;
    for (let i = 0; i < 8; i++) this.state[i] ^= readWordLE(key, 4 * (i % 4));
    if (size === 16) this.state[V1] ^= 0xee;
  }

  protected compress(bytes: Uint8Array, offset: number): void {
    const v = this.state;
    const low = readWordLE(bytes, offset);
    const high = readWordLE(bytes, offset + 4);
    v[V3] ^= low;
    v[V3 + 1] ^= high;
    sipRounds(v, this.compressionRounds);
    v[V0] ^= low;
    v[V0 + 1] ^= high;
  }

  final(): Uint8Array {
    const v = this.state;
    this.pending.fill(0, this.length % 8)[7] = this.length % 256;
    this.compress(this.pending, 0);
    v[V2] ^= this.size === 16 ? 0xee : 0xff;
    const tag = new Uint8Array(this.size);
    for (let at = 0; at < tag.length; at += 8) {
      sipRounds(v, this.finalRounds);
      for (let i = 0; i < 8; i++) {
        const half = i >> 2;
        tag[at + i] = (v[V0 + half] ^ v[V1 + half] ^ v[V2 + half] ^ v[V3 + half]) >>> (8 * (i & 3));
      }
      v[V1] ^= 0xdd;
    }
    return tag;
  }
}

/** SipHash. The default is SipHash-2-4 with a tag of 128 bits: EVP_MAC-Siphash(7). */
export const siphash: AlgorithmDefinition = defineSiphash((...settings) => new SipHash(...settings));
