import { keccakP } from '@noble/hashes/sha3.js';
import { wipe } from '@provender/core/provider';
import { digestFacts, type HashState, type SerializablePrimitives, type XofState } from '@provender/rules/digests';
import { readWord, rotateLeft } from '../bytes/words.js';
import { SerializableHash } from './saved-state.js';

/** Returns the first 64 bits of the fraction of a prime's square or cube root, as two words: FIPS 180-4, 4.2 and 5.3. */
function rootWords(prime: number, degree: bigint): number[] {
  const scaled = BigInt(prime) << (64n * degree);
  let root = 0n;
  for (let bit = 1n << 68n; bit > 0n; bit >>= 1n) if ((root | bit) ** degree <= scaled) root |= bit;
  return [Number(BigInt.asIntN(32, root >> 32n)), Number(BigInt.asIntN(32, root))];
}

let tables: { readonly rounds: Int32Array; readonly starts: number[]; readonly schedule: Int32Array } | undefined;

/** SHA-512's round constants, and the initial words of SHA-512 and then SHA-384. The high word comes first. */
function sha2Tables(): NonNullable<typeof tables> {
  if (tables) return tables;
  const primes: number[] = [];
  for (let n = 2; primes.length < 80; n++) if (primes.every((prime) => n % prime !== 0)) primes.push(n);
  tables = {
    rounds: Int32Array.from(primes.flatMap((prime) => rootWords(prime, 3n))),
    starts: primes.slice(0, 16).flatMap((prime) => rootWords(prime, 2n)),
    schedule: new Int32Array(160),
  };
  return tables;
}

const rotateRight = (word: number, count: number): number => rotateLeft(word, 32 - count);

/** Returns the high word of a 64-bit value that is rotated right by 1 to 31 bits. Swap the halves for the low word. */
const rotateHalf = (high: number, low: number, count: number): number => (high >>> count) | (low << (32 - count));

/** Stores a 64-bit sum. `low` is a sum of unsigned words, so it holds the carry. */
function storeSum(words: Int32Array, at: number, high: number, low: number): void {
  words[at] = high + Math.floor(low / 2 ** 32);
  words[at + 1] = low;
}

/** Σ0 and Σ1 of FIPS 180-4, 4.1.3, by halves. */
const sum0 = (x: number, y: number): number => rotateHalf(x, y, 28) ^ rotateHalf(y, x, 2) ^ rotateHalf(y, x, 7);
const sum1 = (x: number, y: number): number => rotateHalf(x, y, 14) ^ rotateHalf(x, y, 18) ^ rotateHalf(y, x, 9);
const choose = (x: number, y: number, z: number): number => (x & y) ^ (~x & z);
const majority = (x: number, y: number, z: number): number => (x & y) ^ (x & z) ^ (y & z);

/** FIPS 180-4, 6.2.2. The constants are the high words of SHA-512's. */
function compress256(state: Int32Array, bytes: Uint8Array, offset: number): void {
  const { rounds, schedule: w } = sha2Tables();
  for (let t = 0; t < 16; t++) w[t] = readWord(bytes, offset + 4 * t);
  for (let t = 16; t < 64; t++) {
    const s0 = rotateRight(w[t - 15], 7) ^ rotateRight(w[t - 15], 18) ^ (w[t - 15] >>> 3);
    const s1 = rotateRight(w[t - 2], 17) ^ rotateRight(w[t - 2], 19) ^ (w[t - 2] >>> 10);
    w[t] = w[t - 16] + s0 + w[t - 7] + s1;
  }
  let [a, b, c, d, e, f, g, h] = state;
  for (let t = 0; t < 64; t++) {
    const t1 =
      (h + (rotateRight(e, 6) ^ rotateRight(e, 11) ^ rotateRight(e, 25)) + choose(e, f, g) + rounds[2 * t] + w[t]) | 0;
    const t2 = ((rotateRight(a, 2) ^ rotateRight(a, 13) ^ rotateRight(a, 22)) + majority(a, b, c)) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + t1) | 0;
    d = c;
    c = b;
    b = a;
    a = (t1 + t2) | 0;
  }
  for (const [i, word] of [a, b, c, d, e, f, g, h].entries()) state[i] += word;
  w.fill(0);
}

/** FIPS 180-4, 6.4.2. `v` holds the working variables a to h, two words each. */
function compress512(state: Int32Array, bytes: Uint8Array, offset: number): void {
  const { rounds, schedule: w } = sha2Tables();
  for (let t = 0; t < 32; t++) w[t] = readWord(bytes, offset + 4 * t);
  for (let t = 32; t < 160; t += 2) {
    const xHigh = w[t - 30];
    const xLow = w[t - 29];
    const yHigh = w[t - 4];
    const yLow = w[t - 3];
    const s0High = rotateHalf(xHigh, xLow, 1) ^ rotateHalf(xHigh, xLow, 8) ^ (xHigh >>> 7);
    const s0Low = rotateHalf(xLow, xHigh, 1) ^ rotateHalf(xLow, xHigh, 8) ^ rotateHalf(xLow, xHigh, 7);
    const s1High = rotateHalf(yHigh, yLow, 19) ^ rotateHalf(yLow, yHigh, 29) ^ (yHigh >>> 6);
    const s1Low = rotateHalf(yLow, yHigh, 19) ^ rotateHalf(yHigh, yLow, 29) ^ rotateHalf(yLow, yHigh, 6);
    const low = (w[t - 31] >>> 0) + (s0Low >>> 0) + (w[t - 13] >>> 0) + (s1Low >>> 0);
    storeSum(w, t, w[t - 32] + s0High + w[t - 14] + s1High, low);
  }
  const v = state.slice();
  for (let t = 0; t < 160; t += 2) {
    const t1High = v[14] + sum1(v[8], v[9]) + choose(v[8], v[10], v[12]) + rounds[t] + w[t];
    const mixed = (sum1(v[9], v[8]) >>> 0) + (choose(v[9], v[11], v[13]) >>> 0);
    const t1Low = (v[15] >>> 0) + mixed + (rounds[t + 1] >>> 0) + (w[t + 1] >>> 0);
    const t2High = sum0(v[0], v[1]) + majority(v[0], v[2], v[4]);
    const t2Low = (sum0(v[1], v[0]) >>> 0) + (majority(v[1], v[3], v[5]) >>> 0);
    for (let i = 15; i > 1; i--) v[i] = v[i - 2];
    storeSum(v, 8, v[8] + t1High, (v[9] >>> 0) + t1Low);
    storeSum(v, 0, t1High + t2High, t1Low + t2Low);
  }
  for (let i = 0; i < 16; i += 2) storeSum(state, i, state[i] + v[i], (state[i + 1] >>> 0) + (v[i + 1] >>> 0));
  v.fill(0);
  w.fill(0);
}

class Sha2 extends SerializableHash {
  protected compress(bytes: Uint8Array, offset: number): void {
    (this.state.length === 8 ? compress256 : compress512)(this.state, bytes, offset);
  }

  final(): Uint8Array {
    this.padWithLength(this.state.length, false);
    const whole = this.stateBytes(false);
    const output = whole.slice(0, digestFacts(this.name).size);
    wipe(whole);
    return output;
  }
}

/** FIPS 180-4, 5.3. */
function initialWords(name: string): number[] {
  const { starts } = sha2Tables();
  const [ofSha512, ofSha384] = [starts.slice(0, 16), starts.slice(16)];
  if (name === 'SHA2-224') return ofSha384.filter((_, i) => i % 2 === 1);
  if (name.startsWith('SHA2-256')) return ofSha512.filter((_, i) => i % 2 === 0);
  if (!name.includes('/')) return name === 'SHA2-384' ? ofSha384 : ofSha512;
  const generator = new Sha2(
    'SHA2-512',
    128,
    ofSha512.map((word) => word ^ 0xa5a5a5a5),
  );
  generator.update(new TextEncoder().encode(name.replace('SHA2', 'SHA')));
  const hash = generator.final();
  return ofSha512.map((_, i) => readWord(hash, 4 * i));
}

/** The sponge of FIPS 202, 4. `suffix` is the domain bits, with the first bit of the padding. */
class Sponge extends SerializableHash {
  readonly suffix: number;
  /** The bytes of the current block that have been output, or -1 while it takes input. */
  squeezed = -1;

  constructor(name: string, suffix: number) {
    super(name, digestFacts(name).blockSize, new Int32Array(50));
    this.suffix = suffix;
  }

  protected compress(bytes: Uint8Array, offset: number): void {
    for (let i = 0; i < this.pending.length; i++) this.state[i >> 2] ^= bytes[offset + i] << (8 * (i & 3));
    keccakP(new Uint32Array(this.state.buffer));
  }

  squeeze(length: number): Uint8Array {
    const rate = this.pending.length;
    if (this.squeezed < 0) {
      const padding = new Uint8Array(rate - (this.length % rate));
      padding[0] = this.suffix;
      padding[padding.length - 1] |= 0x80;
      this.update(padding);
      this.squeezed = 0;
    }
    const output = new Uint8Array(length);
    for (let i = 0; i < length; i++, this.squeezed++) {
      if (this.squeezed === rate) {
        keccakP(new Uint32Array(this.state.buffer));
        this.squeezed = 0;
      }
      output[i] = this.state[this.squeezed >> 2] >>> (8 * (this.squeezed & 3));
    }
    return output;
  }

  final(): Uint8Array {
    return this.squeeze(digestFacts(this.name).size);
  }
}

/** Returns the SHA-2 digest of that main name, in a form whose state can be saved. */
export function serializableSha2(name: string): SerializablePrimitives<HashState> {
  return { start: (saved) => new Sha2(name, digestFacts(name).blockSize, initialWords(name)).restore(saved) };
}

/** Returns the SHA-3, Keccak or SHAKE digest of that main name, in a form whose state can be saved. */
export function serializableSponge(name: string, suffix: number): SerializablePrimitives<HashState & XofState> {
  return { start: (saved) => new Sponge(name, suffix).restore(saved) };
}
