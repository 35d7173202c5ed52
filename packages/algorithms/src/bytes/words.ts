/** Returns the big-endian word at an offset, as a signed integer. */
export function readWord(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

/** Stores a word big-endian. */
export function writeWord(bytes: Uint8Array, at: number, word: number): void {
  bytes[at] = word >>> 24;
  bytes[at + 1] = word >>> 16;
  bytes[at + 2] = word >>> 8;
  bytes[at + 3] = word;
}

/** Returns the little-endian word at an offset, as a signed integer. */
export function readWordLE(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** Stores a word little-endian. */
export function writeWordLE(bytes: Uint8Array, at: number, word: number): void {
  bytes[at] = word;
  bytes[at + 1] = word >>> 8;
  bytes[at + 2] = word >>> 16;
  bytes[at + 3] = word >>> 24;
}

/** Rotates a word. The count is taken modulo 32, so a negative one rotates right. */
export function rotateLeft(word: number, count: number): number {
  return (word << count) | (word >>> -count);
}

/** Returns the big-endian words of some bytes, in an array of `count`, the rest of which is zero. */
export function readWords(bytes: Uint8Array, count: number): Int32Array {
  const words = new Int32Array(count);
  for (let i = 0; i < bytes.length; i++) words[i >> 2] |= bytes[i] << (24 - 8 * (i & 3));
  return words;
}

/** Returns word `index` of the 128-bit number in the four words from `from`, once that is rotated left. */
export function rotatedWord(words: Int32Array, from: number, count: number, index: number): number {
  const first = index + (count >> 5);
  const shift = count & 31;
  return (words[from + (first & 3)] << shift) | ((words[from + ((first + 1) & 3)] >>> 1) >>> (31 - shift));
}
