import { required } from '@provender/core/provider';
import { readWordLE, rotateLeft, writeWordLE } from '../bytes/words.js';
import type { BlockAlgorithm } from '../ciphers/block-cipher.js';
import { ScheduledCipher } from '../ciphers/scheduled-cipher.js';

// Pw and Qw of RFC 2040, 5.1: from e and the golden ratio.
const P = 0xb7e15163;
const Q = 0x9e3779b9;

/** RFC 2040, 5.3 to 5.5. */
function expandKey(key: Uint8Array, rounds: number): Int32Array {
  const words = new Int32Array((key.length + 3) >> 2);
  for (let i = 0; i < key.length; i++) words[i >> 2] |= key[i] << (8 * (i & 3));
  const schedule = new Int32Array(2 * rounds + 2).map((_, i) => P + i * Q);
  const steps = 3 * Math.max(words.length, schedule.length);
  for (let step = 0, a = 0, b = 0; step < steps; step++) {
    const i = step % schedule.length;
    const j = step % words.length;
    a = schedule[i] = rotateLeft(schedule[i] + a + b, 3);
    b = words[j] = rotateLeft(words[j] + a + b, a + b);
  }
  words.fill(0);
  return schedule;
}

function crypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  let a = (readWordLE(bytes, at) + schedule[0]) | 0;
  let b = (readWordLE(bytes, at + 4) + schedule[1]) | 0;
  for (let key = 2; key < schedule.length; key += 2) {
    a = (rotateLeft(a ^ b, b) + schedule[key]) | 0;
    b = (rotateLeft(b ^ a, a) + schedule[key + 1]) | 0;
  }
  writeWordLE(bytes, at, a);
  writeWordLE(bytes, at + 4, b);
}

function decrypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  let a = readWordLE(bytes, at);
  let b = readWordLE(bytes, at + 4);
  for (let key = schedule.length - 2; key >= 2; key -= 2) {
    b = rotateLeft(b - schedule[key + 1], 32 - (a & 31)) ^ a;
    a = rotateLeft(a - schedule[key], 32 - (b & 31)) ^ b;
  }
  writeWordLE(bytes, at, a - schedule[0]);
  writeWordLE(bytes, at + 4, b - schedule[1]);
}

/** RC5-32: RFC 2040. */
export const rc5: BlockAlgorithm = (key, settings) =>
  new ScheduledCipher(expandKey(key, required(settings, 'rounds')), { crypt, decrypt });
