import { readWord, rotateLeft, writeWord } from '../bytes/words.js';
import type { BlockAlgorithm } from '../ciphers/block-cipher.js';
import { parseTable } from '../ciphers/s-boxes.js';
import { ScheduledCipher } from '../ciphers/scheduled-cipher.js';
import { CAST5_BOXES } from './cast5-boxes.js';

// The key schedule of RFC 2144, 2.4, as the byte numbers in each of its lines: four for S5 to S8, and one more for a
// box that depends on the line. Lines that make x from z, or z from x, end with the number of the word that they add.
const Z_FROM_X = ['dfce80', '0213a8', '76549c', 'a9b8b4'];
const X_FROM_Z = ['574608', '021320', '765414', 'a9b83c'];
const SUBKEYS = [
  ['89762', 'ab546', 'cd329', 'ef10c'],
  ['32cd8', '10efd', '76893', '54ab7'],
  ['32cd9', '10efc', '76892', '54ab6'],
  ['89763', 'ab547', 'cd328', 'ef10d'],
];

let boxes: Int32Array | undefined;

const buildBoxes = (): Int32Array => parseTable(CAST5_BOXES.join(' '));
const digit = (line: string, at: number): number => Number.parseInt(line[at], 16);

/** The XOR of a line's five look-ups. The fifth is in box `extraBox`, counted from S5, of a byte of `extra`. */
function lookUp(table: Int32Array, line: string, bytes: Uint8Array, extra: Uint8Array, extraBox: number): number {
  let word = table[256 * (4 + extraBox) + extra[digit(line, 4)]];
  for (let box = 0; box < 4; box++) word ^= table[256 * (4 + box) + bytes[digit(line, box)]];
  return word;
}

/** The 16 masking keys, the 16 rotation keys, and the number of rounds (2.5). */
function expandKey(key: Uint8Array): Int32Array {
  boxes ??= buildBoxes();
  const table = boxes;
  const x = new Uint8Array(16);
  const z = new Uint8Array(16);
  x.set(key);
  const schedule = new Int32Array(33);
  schedule[32] = key.length <= 10 ? 12 : 16;
  for (let step = 0; step < 8; step++) {
    const [from, to, lines] = step % 2 === 0 ? [x, z, Z_FROM_X] : [z, x, X_FROM_Z];
    for (const [i, line] of lines.entries()) {
      const mixed = lookUp(table, line, i === 0 ? from : to, from, (i + 2) % 4);
      writeWord(to, 4 * i, readWord(from, digit(line, 5)) ^ mixed);
    }
    for (const [i, line] of SUBKEYS[step % 4].entries()) schedule[4 * step + i] = lookUp(table, line, to, to, i);
  }
  x.fill(0);
  z.fill(0);
  return schedule;
}

/** The three round functions of RFC 2144, 2.2. */
function mangle(table: Int32Array, schedule: Int32Array, round: number, half: number): number {
  const type = round % 3;
  const mask = schedule[round];
  const input = rotateLeft(type === 0 ? mask + half : type === 1 ? mask ^ half : mask - half, schedule[16 + round]);
  const a = table[input >>> 24];
  const b = table[256 + ((input >>> 16) & 255)];
  const c = table[512 + ((input >>> 8) & 255)];
  const d = table[768 + (input & 255)];
  if (type === 0) return ((a ^ b) - c + d) | 0;
  return type === 1 ? (a - b + c) ^ d : (((a + b) ^ c) - d) | 0;
}

function crypt(schedule: Int32Array, bytes: Uint8Array, at: number, step = 1): void {
  boxes ??= buildBoxes();
  const table = boxes;
  const rounds = schedule[32];
  let left = readWord(bytes, at);
  let right = readWord(bytes, at + 4);
  for (let done = 0, round = step > 0 ? 0 : rounds - 1; done < rounds; done += 2, round += 2 * step) {
    left ^= mangle(table, schedule, round, right);
    right ^= mangle(table, schedule, round + step, left);
  }
  writeWord(bytes, at, right);
  writeWord(bytes, at + 4, left);
}

const decrypt = (schedule: Int32Array, bytes: Uint8Array, at: number): void => crypt(schedule, bytes, at, -1);

/** CAST-128: RFC 2144. */
export const cast5: BlockAlgorithm = (key) => new ScheduledCipher(expandKey(key), { crypt, decrypt });
