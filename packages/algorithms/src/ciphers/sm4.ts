import type { AlgorithmDefinition } from '@provender/core/provider';
import { sm4Rules } from '@provender/rules/ciphers';
import { readWord, readWords, rotateLeft, writeWord } from '../bytes/words.js';
import { type BlockAlgorithm, inModes } from './block-cipher.js';
import { basicModes } from './modes/basic.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { gcm } from './modes/gcm.js';
import { xts } from './modes/xts.js';
import { type AffineMap, applyAffine, lookUpWord, powerBox } from './s-boxes.js';
import { ScheduledCipher } from './scheduled-cipher.js';

/** The standard prints the S-box. It is this map, an inversion in GF(2^8), and this map again. */
const AFFINE: AffineMap = { columns: [0xcb, 0x97, 0x2f, 0x5e, 0xbc, 0x79, 0xf2, 0xe5], constant: 0xd3 };

/** The system parameter FK. */
const FAMILY_KEY = [0xa3b1bac6, 0x56aa3350, 0x677d9197, 0xb27022dc];

/** Where the tables of T' begin, after those of T. */
const KEY_TRANSFORM = 1024;

let transforms: Int32Array | undefined;

function buildTransforms(): Int32Array {
  const box = powerBox(0x1f5, 254, AFFINE);
  return new Int32Array(2048).map((_, i) => {
    const word = box[applyAffine(AFFINE, i & 255)] << (24 - 8 * ((i >> 8) & 3));
    return (i < KEY_TRANSFORM ? [2, 10, 18, 24] : [13, 23]).reduce((sum, count) => sum ^ rotateLeft(word, count), word);
  });
}

function expandKey(key: Uint8Array): Int32Array {
  transforms ??= buildTransforms();
  const words = readWords(key, 4);
  for (let i = 0; i < 4; i++) words[i] ^= FAMILY_KEY[i];
  const schedule = new Int32Array(32);
  for (let i = 0; i < 32; i++) {
    let constant = 0;
    for (let j = 0; j < 4; j++) constant = (constant << 8) | ((7 * (4 * i + j)) & 255);
    const input = words[(i + 1) & 3] ^ words[(i + 2) & 3] ^ words[(i + 3) & 3] ^ constant;
    words[i & 3] ^= lookUpWord(transforms, KEY_TRANSFORM, input);
    schedule[i] = words[i & 3];
  }
  words.fill(0);
  return schedule;
}

function crypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  transforms ??= buildTransforms();
  const table = transforms;
  let a = readWord(bytes, at);
  let b = readWord(bytes, at + 4);
  let c = readWord(bytes, at + 8);
  let d = readWord(bytes, at + 12);
  for (let key = 0; key < 32; key += 4) {
    a ^= lookUpWord(table, 0, b ^ c ^ d ^ schedule[key]);
    b ^= lookUpWord(table, 0, c ^ d ^ a ^ schedule[key + 1]);
    c ^= lookUpWord(table, 0, d ^ a ^ b ^ schedule[key + 2]);
    d ^= lookUpWord(table, 0, a ^ b ^ c ^ schedule[key + 3]);
  }
  writeWord(bytes, at, d);
  writeWord(bytes, at + 4, c);
  writeWord(bytes, at + 8, b);
  writeWord(bytes, at + 12, a);
}

const invert = (schedule: Int32Array): Int32Array => schedule.toReversed();

const sm4: BlockAlgorithm = (key) => new ScheduledCipher(expandKey(key), { crypt, invert });

/** SM4 (GB/T 32907-2016) in every mode: EVP_CIPHER-SM4(7). */
export const sm4Ciphers: readonly AlgorithmDefinition[] = inModes(sm4Rules(), sm4, {
  ...basicModes,
  ctr,
  gcm,
  ccm,
  xts,
});
