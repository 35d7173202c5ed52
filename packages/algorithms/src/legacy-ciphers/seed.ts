import { readWord, rotateLeft, writeWord } from '../bytes/words.js';
import type { BlockAlgorithm } from '../ciphers/block-cipher.js';
import { lookUpWord, powerBox } from '../ciphers/s-boxes.js';
import { reversePairs, ScheduledCipher } from '../ciphers/scheduled-cipher.js';

/** KC1, from the golden ratio. Each later constant is rotated by one more bit. */
const FIRST_CONSTANT = 0x9e3779b9;

/** The masks m3 to m0 of RFC 4269, 2.2, as they apply to the lowest byte. */
const MASKS = 0x3fcff3fc;

/** SS3 to SS0, which make up the function G. */
let boxes: Int32Array | undefined;

function buildBoxes(): Int32Array {
  const s0 = powerBox(0x163, 247, { columns: [0x2c, 0xd0, 0x69, 0xc2, 0x41, 0x44, 0x58, 0xe2], constant: 0xa9 });
  const s1 = powerBox(0x163, 251, { columns: [0xd0, 0x2a, 0xe1, 0x2c, 0x21, 0x30, 0xa2, 0x6c], constant: 0x38 });
  return new Int32Array(1024).map((_, i) => {
    const position = 3 - (i >> 8);
    return ((position % 2 === 0 ? s0 : s1)[i & 255] * 0x01010101) & rotateLeft(MASKS, -8 * position);
  });
}

/** RFC 4269, 2.3. */
function expandKey(key: Uint8Array): Int32Array {
  boxes ??= buildBoxes();
  let [a, b, c, d] = [0, 4, 8, 12].map((at) => readWord(key, at));
  const schedule = new Int32Array(32);
  for (let round = 0; round < 16; round++) {
    const constant = rotateLeft(FIRST_CONSTANT, round);
    schedule[2 * round] = lookUpWord(boxes, 0, (a + c - constant) | 0);
    schedule[2 * round + 1] = lookUpWord(boxes, 0, (b - d + constant) | 0);
    if (round % 2 === 0) [a, b] = [(a >>> 8) | (b << 24), (b >>> 8) | (a << 24)];
    else [c, d] = [(c << 8) | (d >>> 24), (d << 8) | (c >>> 24)];
  }
  return schedule;
}

function crypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  boxes ??= buildBoxes();
  const table = boxes;
  let a = readWord(bytes, at);
  let b = readWord(bytes, at + 4);
  let c = readWord(bytes, at + 8);
  let d = readWord(bytes, at + 12);
  for (let key = 0; key < 32; key += 2) {
    const keyed = c ^ schedule[key];
    const first = lookUpWord(table, 0, keyed ^ d ^ schedule[key + 1]);
    const second = lookUpWord(table, 0, (first + keyed) | 0);
    const third = lookUpWord(table, 0, (second + first) | 0);
    const upper = a ^ (third + second);
    const lower = b ^ third;
    a = c;
    b = d;
    c = upper;
    d = lower;
  }
  writeWord(bytes, at, c);
  writeWord(bytes, at + 4, d);
  writeWord(bytes, at + 8, a);
  writeWord(bytes, at + 12, b);
}

/** RFC 4269. */
export const seed: BlockAlgorithm = (key) => new ScheduledCipher(expandKey(key), { crypt, invert: reversePairs });
