import { required, wipe } from '@provender/core/provider';
import { readWordLE, writeWordLE } from '../bytes/words.js';
import type { BlockAlgorithm } from '../ciphers/block-cipher.js';
import { parseTable } from '../ciphers/s-boxes.js';
import { ScheduledCipher } from '../ciphers/scheduled-cipher.js';

/** PITABLE of RFC 2268, 2. */
const PI_TABLE = `
  d9 78 f9 c4 19 dd b5 ed 28 e9 fd 79 4a a0 d8 9d c6 7e 37 83 2b 76 53 8e 62 4c 64 88 44 8b fb a2
  17 9a 59 f5 87 b3 4f 13 61 45 6d 8d 09 81 7d 32 bd 8f 40 eb 86 b7 7b 0b f0 95 21 22 5c 6b 4e 82
  54 d6 65 93 ce 60 b2 1c 73 56 c0 14 a7 8c f1 dc 12 75 ca 1f 3b be e4 d1 42 3d d4 30 a3 3c b6 26
  6f bf 0e da 46 69 07 57 27 f2 1d 9b bc 94 43 03 f8 11 c7 f6 90 ef 3e e7 06 c3 d5 2f c8 66 1e d7
  08 e8 ea de 80 52 ee f7 84 aa 72 ac 35 4d 6a 2a 96 1a d2 71 5a 15 49 74 4b 9f d0 5e 04 18 a4 ec
  c2 e0 41 6e 0f 51 cb cc 24 91 af 50 a1 f4 70 39 99 7c 3a 85 23 b8 b4 7a fc 02 36 5b 25 55 97 31
  2d 5d fa 98 e3 8a 92 ae 05 df 29 10 67 6c ba c9 d3 00 e6 cf e1 9e a8 2c 63 16 01 3f 58 e2 89 a9
  0d 38 34 1b ab 33 ff b0 bb 48 0c 5f b9 b1 cd 2e c5 f3 db 47 e5 a5 9c 77 0a a6 20 68 fe 7f c1 ad
`;

let piTable: Int32Array | undefined;

/** RFC 2268, 2. */
function expandKey(key: Uint8Array, effectiveBits: number): Int32Array {
  piTable ??= parseTable(PI_TABLE);
  const bytes = new Uint8Array(128);
  bytes.set(key);
  for (let i = key.length; i < 128; i++) bytes[i] = piTable[(bytes[i - 1] + bytes[i - key.length]) & 255];
  const kept = (effectiveBits + 7) >> 3;
  bytes[128 - kept] = piTable[bytes[128 - kept] & (255 >> (-effectiveBits & 7))];
  for (let i = 127 - kept; i >= 0; i--) bytes[i] = piTable[bytes[i + 1] ^ bytes[i + kept]];
  const schedule = new Int32Array(64).map((_, i) => bytes[2 * i] | (bytes[2 * i + 1] << 8));
  wipe(bytes);
  return schedule;
}

/** Rotates the low 16 bits left. */
const turn = (word: number, count: number): number => (word << count) | ((word & 0xffff) >>> (16 - count));
const choose = (selector: number, set: number, clear: number): number => (selector & set) | (~selector & clear);

/** Only the low 16 bits of each variable count. A mashing round follows the fifth and the eleventh mixing round. */
function crypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  let a = readWordLE(bytes, at);
  let c = readWordLE(bytes, at + 4);
  let b = a >>> 16;
  let d = c >>> 16;
  for (let key = 0; key < 64; key += 4) {
    if (key === 20 || key === 44) {
      a = (a + schedule[d & 63]) | 0;
      b = (b + schedule[a & 63]) | 0;
      c = (c + schedule[b & 63]) | 0;
      d = (d + schedule[c & 63]) | 0;
    }
    a = turn(a + schedule[key] + choose(d, c, b), 1);
    b = turn(b + schedule[key + 1] + choose(a, d, c), 2);
    c = turn(c + schedule[key + 2] + choose(b, a, d), 3);
    d = turn(d + schedule[key + 3] + choose(c, b, a), 5);
  }
  writeWordLE(bytes, at, (a & 0xffff) | (b << 16));
  writeWordLE(bytes, at + 4, (c & 0xffff) | (d << 16));
}

function decrypt(schedule: Int32Array, bytes: Uint8Array, at: number): void {
  let a = readWordLE(bytes, at);
  let c = readWordLE(bytes, at + 4);
  let b = a >>> 16;
  let d = c >>> 16;
  for (let key = 60; key >= 0; key -= 4) {
    d = (turn(d, 11) - schedule[key + 3] - choose(c, b, a)) | 0;
    c = (turn(c, 13) - schedule[key + 2] - choose(b, a, d)) | 0;
    b = (turn(b, 14) - schedule[key + 1] - choose(a, d, c)) | 0;
    a = (turn(a, 15) - schedule[key] - choose(d, c, b)) | 0;
    if (key === 20 || key === 44) {
      d = (d - schedule[c & 63]) | 0;
      c = (c - schedule[b & 63]) | 0;
      b = (b - schedule[a & 63]) | 0;
      a = (a - schedule[d & 63]) | 0;
    }
  }
  writeWordLE(bytes, at, (a & 0xffff) | (b << 16));
  writeWordLE(bytes, at + 4, (c & 0xffff) | (d << 16));
}

/** RFC 2268. */
export const rc2: BlockAlgorithm = (key, settings) =>
  new ScheduledCipher(expandKey(key, required(settings, 'keybits')), { crypt, decrypt });
