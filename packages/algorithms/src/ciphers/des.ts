import { readWord, rotateLeft, writeWord } from '../bytes/words.js';
import type { BlockCipher } from './block-cipher.js';
import { reversePairs, ScheduledCipher } from './scheduled-cipher.js';

// The tables of FIPS 46-3, which numbers bits from 1 at the left. Each S-box is its four rows of 16 digits.
const S_BOXES = [
  'e4d12fb83a6c5907 0f74e2d1a6cb9538 41e8d62bfc973a50 fc8249175b3ea06d',
  'f18e6b34972dc05a 3d47f28ec01a69b5 0e7ba4d158c6932f d8a13f42b67c05e9',
  'a09e63f51dc7b428 d709346a285ecbf1 d6498f30b12c5ae7 1ad069874fe3b52c',
  '7de3069a1285bc4f d8b56f03472c1ae9 a690cb7df13e5284 3f06a1d8945bc72e',
  '2c417ab6853fd0e9 eb2c47d150fa3986 421bad78f9c5630e b8c71e2d6f09a453',
  'c1af92680d34e75b af427c9561de0b38 9ef528c3704a1db6 432c95fabe17608d',
  '4b2ef08d3c975a61 d0b7491ae35c2f86 14bdc37eaf680592 6bd814a7950fe23c',
  'd2846fb1a93e50c7 1fd8a374c56b0e92 7b419ce206adf358 21e74a8dfc90356b',
];
const P = [
  16, 7, 20, 21, 29, 12, 28, 17, 1, 15, 23, 26, 5, 18, 31, 10, 2, 8, 24, 14, 32, 27, 3, 9, 19, 13, 30, 6, 22, 11, 4, 25,
];
const PC1 = [
  57, 49, 41, 33, 25, 17, 9, 1, 58, 50, 42, 34, 26, 18, 10, 2, 59, 51, 43, 35, 27, 19, 11, 3, 60, 52, 44, 36, 63, 55,
  47, 39, 31, 23, 15, 7, 62, 54, 46, 38, 30, 22, 14, 6, 61, 53, 45, 37, 29, 21, 13, 5, 28, 20, 12, 4,
];
const PC2 = [
  14, 17, 11, 24, 1, 5, 3, 28, 15, 6, 21, 10, 23, 19, 12, 4, 26, 8, 16, 7, 27, 20, 13, 2, 41, 52, 31, 37, 47, 55, 30,
  40, 51, 45, 33, 48, 44, 49, 39, 56, 34, 53, 46, 42, 50, 36, 29, 32,
];
const SHIFTS = [1, 1, 2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 2, 2, 1];

/** The eight S-boxes with P applied to their output, 64 words each. */
let boxes: Int32Array | undefined;

function buildBoxes(): Int32Array {
  return new Int32Array(512).map((_, index) => {
    const box = index >> 6;
    const row = ((index >> 4) & 2) | (index & 1);
    const output = Number.parseInt(S_BOXES[box][17 * row + ((index >> 1) & 15)], 16) << (28 - 4 * box);
    return P.reduce((word, bit) => (word << 1) | ((output >>> (32 - bit)) & 1), 0);
  });
}

/**
 * Writes a key's 16 round keys, backwards if it is to decrypt. A round key is two words: the six-bit inputs of S1, S3,
 * S5 and S7 at the top of each byte of one, and those of S2, S4, S6 and S8 in the other.
 */
function expandKey(key: Uint8Array, from: number, schedule: Int32Array, to: number, backwards: boolean): void {
  let c = 0;
  let d = 0;
  for (let i = 0; i < 28; i++) {
    c = (c << 1) | ((key[from + (PC1[i] >> 3)] >> (-PC1[i] & 7)) & 1);
    d = (d << 1) | ((key[from + (PC1[28 + i] >> 3)] >> (-PC1[28 + i] & 7)) & 1);
  }
  for (let round = 0; round < 16; round++) {
    const shift = SHIFTS[round];
    c = ((c << shift) | (c >> (28 - shift))) & 0xfffffff;
    d = ((d << shift) | (d >> (28 - shift))) & 0xfffffff;
    const at = to + 2 * (backwards ? 15 - round : round);
    for (let box = 0; box < 8; box++) {
      const half = box < 4 ? c : d;
      const lastBit = box < 4 ? 28 : 56;
      let input = 0;
      for (let i = 6 * box; i < 6 * box + 6; i++) input = (input << 1) | ((half >> (lastBit - PC2[i])) & 1);
      schedule[at + (box & 1)] |= input << (26 - 8 * (box >> 1));
    }
  }
}

/** The function f. Two rotations of the half block stand in for the expansion E. */
function mangle(table: Int32Array, half: number, schedule: Int32Array, at: number): number {
  const odd = rotateLeft(half, 31) ^ schedule[at];
  const even = rotateLeft(half, 3) ^ schedule[at + 1];
  return (
    table[odd >>> 26] ^
    table[64 + (even >>> 26)] ^
    table[128 + ((odd >>> 18) & 63)] ^
    table[192 + ((even >>> 18) & 63)] ^
    table[256 + ((odd >>> 10) & 63)] ^
    table[320 + ((even >>> 10) & 63)] ^
    table[384 + ((odd >>> 2) & 63)] ^
    table[448 + ((even >>> 2) & 63)]
  );
}

/** One DES for every 32 words of the schedule. Between two of them, IP and its inverse cancel. */
function cryptBlock(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  boxes ??= buildBoxes();
  const table = boxes;
  let left = readWord(bytes, at);
  let right = readWord(bytes, at + 4);
  // IP transposes a matrix of bits, which is five exchanges of bit groups between the halves.
  let moved = ((left >>> 4) ^ right) & 0x0f0f0f0f;
  left ^= moved << 4;
  right ^= moved;
  moved = ((left >>> 16) ^ right) & 0x0000ffff;
  left ^= moved << 16;
  right ^= moved;
  moved = ((right >>> 2) ^ left) & 0x33333333;
  right ^= moved << 2;
  left ^= moved;
  moved = ((right >>> 8) ^ left) & 0x00ff00ff;
  right ^= moved << 8;
  left ^= moved;
  moved = ((left >>> 1) ^ right) & 0x55555555;
  left ^= moved << 1;
  right ^= moved;
  for (let key = 0; key < schedule.length; ) {
    for (const end = key + 32; key < end; key += 4) {
      left ^= mangle(table, right, schedule, key);
      right ^= mangle(table, left, schedule, key + 2);
    }
    const swapped = left;
    left = right;
    right = swapped;
  }
  moved = ((left >>> 1) ^ right) & 0x55555555;
  left ^= moved << 1;
  right ^= moved;
  moved = ((right >>> 8) ^ left) & 0x00ff00ff;
  right ^= moved << 8;
  left ^= moved;
  moved = ((right >>> 2) ^ left) & 0x33333333;
  right ^= moved << 2;
  left ^= moved;
  moved = ((left >>> 16) ^ right) & 0x0000ffff;
  left ^= moved << 16;
  right ^= moved;
  moved = ((left >>> 4) ^ right) & 0x0f0f0f0f;
  left ^= moved << 4;
  right ^= moved;
  writeWord(bytes, at, left);
  writeWord(bytes, at + 4, right);
}

/** DES for a key of 8 bytes, and two-key or three-key TDEA (SP 800-67) for 16 or 24. Parity bits are ignored. */
export function createDes(key: Uint8Array): BlockCipher {
  const passes = key.length === 8 ? 1 : 3;
  const schedule = new Int32Array(32 * passes);
  for (let pass = 0; pass < passes; pass++) expandKey(key, (8 * pass) % key.length, schedule, 32 * pass, pass === 1);
  return new ScheduledCipher(schedule, { crypt: cryptBlock, invert: reversePairs });
}
