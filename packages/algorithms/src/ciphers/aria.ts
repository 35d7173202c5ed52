import type { AlgorithmDefinition } from '@provender/core/provider';
import { ariaRules } from '@provender/rules/ciphers';
import { readWord, rotatedWord, rotateLeft, writeWord } from '../bytes/words.js';
import { type BlockAlgorithm, inModes } from './block-cipher.js';
import { basicModes } from './modes/basic.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { gcm } from './modes/gcm.js';
import { lookUpWord, powerBox } from './s-boxes.js';
import { ScheduledCipher } from './scheduled-cipher.js';

/** C1, C2 and C3 of RFC 5794, 2.2. */
const CONSTANTS = [
  0x517cc1b7, 0x27220a94, 0xfe13abe8, 0xfa9a6ee0, 0x6db14acc, 0x9e21c820, 0xff28b1d5, 0xef5de2b0, 0xdb92371d,
  0x2126e970, 0x03249775, 0x04e8c90e,
];

/** The left rotation that each four round keys use. */
const ROTATIONS = [128 - 19, 128 - 31, 61, 31, 19];

// Where the tables of each substitution layer begin: SL1, SL2, and none at all.
const ODD = 0;
const EVEN = 1024;
const IDENTITY = 2048;

let layers: Int32Array | undefined;

/** Each entry also does the first step of the diffusion, which adds a byte to the other three of its word. */
function buildLayers(): Int32Array {
  const identity = new Uint8Array(256).map((_, byte) => byte);
  const inverse = (box: Uint8Array): Uint8Array => identity.map((byte) => box.indexOf(byte));
  const sb1 = powerBox(0x11b, 254, { columns: [0x1f, 0x3e, 0x7c, 0xf8, 0xf1, 0xe3, 0xc7, 0x8f], constant: 0x63 });
  const sb2 = powerBox(0x11b, 247, { columns: [0xac, 0xc5, 0x12, 0xcf, 0x5b, 0x5f, 0x85, 0xee], constant: 0xe2 });
  const [sb3, sb4] = [inverse(sb1), inverse(sb2)];
  const boxes = [sb1, sb2, sb3, sb4, sb3, sb4, sb1, sb2, identity, identity, identity, identity];
  return new Int32Array(3072).map(
    (_, i) => (boxes[i >> 8][i & 255] * 0x01010101) & ~(0xff000000 >>> (8 * ((i >> 8) & 3))),
  );
}

const swapByteNeighbours = (word: number): number => ((word << 8) & 0xff00ff00) | ((word >>> 8) & 0x00ff00ff);

/** FO or FE of RFC 5794, 2.4.1, in place. The rest of the layer A is a mix of words, a shuffle of bytes and the mix again. */
function round(table: Int32Array, layer: number, state: Int32Array, keys: Int32Array, at: number): void {
  const a = lookUpWord(table, layer, state[0] ^ keys[at]);
  const b = lookUpWord(table, layer, state[1] ^ keys[at + 1]);
  const c = lookUpWord(table, layer, state[2] ^ keys[at + 2]);
  const d = lookUpWord(table, layer, state[3] ^ keys[at + 3]);
  const e = a ^ b ^ c;
  const f = swapByteNeighbours(a ^ c ^ d);
  const g = rotateLeft(a ^ b ^ d, 16);
  const h = swapByteNeighbours(rotateLeft(b ^ c ^ d, 16));
  state[0] = e ^ f ^ g;
  state[1] = e ^ g ^ h;
  state[2] = e ^ f ^ h;
  state[3] = f ^ g ^ h;
}

/** RFC 5794, 2.2. */
function expandKey(key: Uint8Array): Int32Array {
  layers ??= buildLayers();
  const size = key.length / 8 - 2;
  const constants = Int32Array.from(CONSTANTS);
  // KR, then W0 to W3. Each W is a round of the one before it, added to the one before that.
  const w = new Int32Array(20);
  for (let i = 0; i < key.length / 4; i++) w[(i + 4) % 8] = readWord(key, 4 * i);
  for (let step = 0; step < 3; step++) {
    const state = w.subarray(8 + 4 * step);
    for (let i = 0; i < 4; i++) state[i] = w[4 + 4 * step + i];
    round(layers, step === 1 ? EVEN : ODD, state, constants, 4 * ((size + step) % 3));
    for (let i = 0; i < 4; i++) state[i] ^= w[4 * step + i];
  }
  const schedule = new Int32Array(4 * (13 + 2 * size));
  for (let i = 0; i < schedule.length; i++) {
    schedule[i] = w[4 + (i & 15)] ^ rotatedWord(w, 4 + ((i + 4) & 12), ROTATIONS[i >> 4], i & 3);
  }
  w.fill(0);
  return schedule;
}

/** The round keys backwards, with A applied to all but the first and the last. */
function invert(schedule: Int32Array): Int32Array {
  layers ??= buildLayers();
  const inverse = schedule.map((_, i) => schedule[(schedule.length - 1 - i) ^ 3]);
  const zero = new Int32Array(4);
  for (let at = 4; at < inverse.length - 4; at += 4) round(layers, IDENTITY, inverse.subarray(at), zero, 0);
  return inverse;
}

/** The block being worked on. It is zero between calls. */
let scratch: Int32Array | undefined;

function crypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  layers ??= buildLayers();
  scratch ??= new Int32Array(4);
  const table = layers;
  const state = scratch;
  const last = schedule.length - 8;
  for (let i = 0; i < 4; i++) state[i] = readWord(bytes, at + 4 * i);
  for (let key = 0; key < last; key += 4) round(table, key & 4 ? EVEN : ODD, state, schedule, key);
  for (let i = 0; i < 4; i++) {
    // The last round has no diffusion, and the first step of that is its own inverse.
    const mixed = lookUpWord(table, EVEN, state[i] ^ schedule[last + i]);
    writeWord(bytes, at + 4 * i, lookUpWord(table, IDENTITY, mixed) ^ schedule[last + 4 + i]);
    state[i] = 0;
  }
}

const aria: BlockAlgorithm = (key) => new ScheduledCipher(expandKey(key), { crypt, invert });

/** ARIA (RFC 5794) in every mode: EVP_CIPHER-ARIA(7). */
export const ariaCiphers: readonly AlgorithmDefinition[] = inModes(ariaRules(), aria, { ...basicModes, ctr, gcm, ccm });
