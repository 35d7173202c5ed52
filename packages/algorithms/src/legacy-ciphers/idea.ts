import { readWord, readWords, rotatedWord, writeWord } from '../bytes/words.js';
import type { BlockAlgorithm } from '../ciphers/block-cipher.js';
import { ScheduledCipher } from '../ciphers/scheduled-cipher.js';

/** Multiplies the low 16 bits of each modulo 65537, where 0 stands for 65536. */
function multiply(a: number, b: number): number {
  // With x = a - 1 and y = b - 1 the product less one is xy + x + y, which fits a word, and 2^16 is -1.
  const x = (a - 1) & 0xffff;
  const y = (b - 1) & 0xffff;
  const product = (Math.imul(x, y) + x + y) | 0;
  const difference = (product & 0xffff) - (product >>> 16);
  return (difference + (difference >>> 31) + 1) & 0xffff;
}

/** By Fermat's little theorem: the power 65535. */
function reciprocal(value: number): number {
  let power = value;
  for (let i = 0; i < 15; i++) power = multiply(multiply(power, power), value);
  return power;
}

/** Each eight subkeys are the key, rotated left by 25 bits more. */
function expandKey(key: Uint8Array): Int32Array {
  const words = readWords(key, 4);
  const schedule = new Int32Array(52).map((_, i) => rotatedWord(words, 0, 25 * (i >> 3) + 16 * (i & 7), 0) >>> 16);
  words.fill(0);
  return schedule;
}

function invert(schedule: Int32Array): Int32Array {
  const inverse = new Int32Array(52);
  for (let to = 0, from = 48; from >= 0; to += 6, from -= 6) {
    const crossed = to > 0 && from > 0 ? 1 : 0;
    inverse[to] = reciprocal(schedule[from]);
    inverse[to + 1] = -schedule[from + 1 + crossed];
    inverse[to + 2] = -schedule[from + 2 - crossed];
    inverse[to + 3] = reciprocal(schedule[from + 3]);
    if (from > 0) inverse.set(schedule.subarray(from - 2, from), to + 4);
  }
  return inverse;
}

/** Only the low 16 bits of each variable count. */
function crypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  let b = readWord(bytes, at);
  let d = readWord(bytes, at + 4);
  let a = b >>> 16;
  let c = d >>> 16;
  for (let key = 0; key < 48; key += 6) {
    a = multiply(a, schedule[key]);
    const second = (b + schedule[key + 1]) | 0;
    const third = (c + schedule[key + 2]) | 0;
    d = multiply(d, schedule[key + 3]);
    const first = multiply(a ^ third, schedule[key + 4]);
    const odd = multiply(((second ^ d) + first) | 0, schedule[key + 5]);
    const even = first + odd;
    a ^= odd;
    b = third ^ odd;
    c = second ^ even;
    d ^= even;
  }
  writeWord(bytes, at, (multiply(a, schedule[48]) << 16) | ((c + schedule[49]) & 0xffff));
  writeWord(bytes, at + 4, ((b + schedule[50]) << 16) | multiply(d, schedule[51]));
}

/** Lai and Massey's International Data Encryption Algorithm. */
export const idea: BlockAlgorithm = (key) => new ScheduledCipher(expandKey(key), { crypt, invert });
