import type { AlgorithmDefinition } from '@provender/core/provider';
import { camelliaRules } from '@provender/rules/ciphers';
import { readWord, readWords, rotatedWord, rotateLeft, writeWord } from '../bytes/words.js';
import { type BlockAlgorithm, inModes } from './block-cipher.js';
import { basicModes } from './modes/basic.js';
import { ctr } from './modes/ctr.js';
import { cts } from './modes/cts.js';
import { lookUpWord, parseTable } from './s-boxes.js';
import { reversePairs, ScheduledCipher } from './scheduled-cipher.js';

/** SBOX1 of RFC 3713, 2.4.1. */
const S_BOX = `
  70 82 2c ec b3 27 c0 e5 e4 85 57 35 ea 0c ae 41 23 ef 6b 93 45 19 a5 21 ed 0e 4f 4e 1d 65 92 bd
  86 b8 af 8f 7c eb 1f ce 3e 30 dc 5f 5e c5 0b 1a a6 e1 39 ca d5 47 5d 3d d9 01 5a d6 51 56 6c 4d
  8b 0d 9a 66 fb cc b0 2d 74 12 2b 20 f0 b1 84 99 df 4c cb c2 34 7e 76 05 6d b7 a9 31 d1 17 04 d7
  14 58 3a 61 de 1b 11 1c 32 0f 9c 16 53 18 f2 22 fe 44 cf b2 c3 b5 7a 91 24 08 e8 a8 60 fc 69 50
  aa d0 a0 7d a1 89 62 97 54 5b 1e 95 e0 ff 64 d2 10 c4 00 48 a3 f7 75 db 8a 03 e6 da 09 3f dd 94
  87 5c 83 02 cd 4a 90 33 73 67 f6 f3 9d 7f bf e2 52 9b d8 26 c8 37 c6 3b 81 96 6f 4b 13 be 63 2e
  e9 79 a7 8c 9f 6e bc 8e 29 f5 f9 b6 2f fd b4 59 78 98 06 6a e7 46 71 ba d4 25 ab 42 88 a2 8d fa
  72 07 b9 55 f8 ee ac 0a 36 49 2a 68 3c 38 f1 a4 40 28 d3 7b bb c9 43 c1 15 e3 ad f4 77 c7 80 9e
`;

/** Sigma1 to Sigma6 of RFC 3713, 2.2. */
const SIGMA = [
  0xa09e667f, 0x3bcc908b, 0xb67ae858, 0x4caa73b2, 0xc6ef372f, 0xe94f82be, 0x54ff53a5, 0xf1d36f1c, 0x10e527fa,
  0xde682d1d, 0xb05688c2, 0xb3e6c1fd,
];

// Where KL, KR, KA and KB lie among the words of key material.
const L = 0;
const R = 4;
const A = 8;
const B = 12;

/** The 64-bit subkeys in the order of their use. They are by turns the upper and lower half of a rotated source. */
const SHORT_KEY = {
  sources: [L, L, A, A, L, L, A, A, A, A, L, L, A, L, A, A, L, L, L, L, A, A, L, L, A, A],
  rotations: [0, 0, 0, 0, 15, 15, 15, 15, 30, 30, 45, 45, 45, 60, 60, 60, 77, 77, 94, 94, 94, 94, 111, 111, 111, 111],
};
const LONG_KEY = {
  sources: [L, L, B, B, R, R, A, A, R, R, B, B, L, L, A, A, L, L, R, R, B, B, L, L, A, A, R, R, A, A, L, L, B, B],
  rotations: [
    0, 0, 0, 0, 15, 15, 15, 15, 30, 30, 30, 30, 45, 45, 45, 45, 60, 60, 60, 60, 60, 60, 77, 77, 77, 77, 94, 94, 94, 94,
    111, 111, 111, 111,
  ],
};

/** SBOX1 to SBOX4, each spread over the bytes that the P-function adds it to. */
let boxes: Int32Array | undefined;

function buildBoxes(): Int32Array {
  const box = parseTable(S_BOX);
  const turn = (byte: number, count: number): number => ((byte << count) | (byte >> (8 - count))) & 255;
  const table = new Int32Array(1024);
  for (let byte = 0; byte < 256; byte++) {
    table[byte] = box[byte] * 0x01010100;
    table[256 + byte] = turn(box[byte], 1) * 0x00010101;
    table[512 + byte] = turn(box[byte], 7) * 0x01000101;
    table[768 + byte] = box[turn(byte, 1)] * 0x01010001;
  }
  return table;
}

/** Two Feistel rounds on the four words from `at`, as the key schedule needs them. */
function mixKey(table: Int32Array, words: Int32Array, at: number, sigma: number): void {
  for (let half = 0; half < 4; half += 2) {
    const upper = lookUpWord(table, 0, words[at + half] ^ SIGMA[sigma + half]);
    const both = upper ^ lookUpWord(table, 0, rotateLeft(words[at + half + 1] ^ SIGMA[sigma + half + 1], 24));
    words[at + 2 - half] ^= both;
    words[at + 3 - half] ^= both ^ rotateLeft(upper, 24);
  }
}

/** RFC 3713, 2.2. */
function expandKey(key: Uint8Array): Int32Array {
  boxes ??= buildBoxes();
  const words = readWords(key, 16);
  if (key.length === 24) for (let i = 0; i < 2; i++) words[R + 2 + i] = ~words[R + i];
  for (let i = 0; i < 4; i++) words[A + i] = words[L + i] ^ words[R + i];
  mixKey(boxes, words, A, 0);
  for (let i = 0; i < 4; i++) words[A + i] ^= words[L + i];
  mixKey(boxes, words, A, 4);
  for (let i = 0; i < 4; i++) words[B + i] = words[A + i] ^ words[R + i];
  mixKey(boxes, words, B, 8);
  const { sources, rotations } = key.length === 16 ? SHORT_KEY : LONG_KEY;
  const schedule = new Int32Array(2 * sources.length);
  for (let i = 0; i < schedule.length; i++) schedule[i] = rotatedWord(words, sources[i >> 1], rotations[i >> 1], i & 3);
  words.fill(0);
  return schedule;
}

/** RFC 3713, 2.3.3. The whitening keys at each end keep their order. */
function invert(schedule: Int32Array): Int32Array {
  const inverse = reversePairs(schedule);
  inverse.set(schedule.subarray(-4));
  inverse.set(schedule.subarray(0, 4), schedule.length - 4);
  return inverse;
}

function crypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  boxes ??= buildBoxes();
  const table = boxes;
  const last = schedule.length - 4;
  let a = readWord(bytes, at) ^ schedule[0];
  let b = readWord(bytes, at + 4) ^ schedule[1];
  let c = readWord(bytes, at + 8) ^ schedule[2];
  let d = readWord(bytes, at + 12) ^ schedule[3];
  for (let key = 4; key < last; key += 4) {
    if (key % 16 === 0) {
      // FL and its inverse, after every six rounds.
      b ^= rotateLeft(a & schedule[key], 1);
      a ^= b | schedule[key + 1];
      c ^= d | schedule[key + 3];
      d ^= rotateLeft(c & schedule[key + 2], 1);
      continue;
    }
    let upper = lookUpWord(table, 0, a ^ schedule[key]);
    let both = upper ^ lookUpWord(table, 0, rotateLeft(b ^ schedule[key + 1], 24));
    c ^= both;
    d ^= both ^ rotateLeft(upper, 24);
    upper = lookUpWord(table, 0, c ^ schedule[key + 2]);
    both = upper ^ lookUpWord(table, 0, rotateLeft(d ^ schedule[key + 3], 24));
    a ^= both;
    b ^= both ^ rotateLeft(upper, 24);
  }
  writeWord(bytes, at, c ^ schedule[last]);
  writeWord(bytes, at + 4, d ^ schedule[last + 1]);
  writeWord(bytes, at + 8, a ^ schedule[last + 2]);
  writeWord(bytes, at + 12, b ^ schedule[last + 3]);
}

const camellia: BlockAlgorithm = (key) => new ScheduledCipher(expandKey(key), { crypt, invert });

/** Camellia (RFC 3713) in every mode: EVP_CIPHER-CAMELLIA(7). */
export const camelliaCiphers: readonly AlgorithmDefinition[] = inModes(camelliaRules(), camellia, {
  ...basicModes,
  ctr,
  cts,
});
