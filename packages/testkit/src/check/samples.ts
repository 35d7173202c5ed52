/** Repeatable test data from xorshift32, so that a finding can be reproduced. */
export function sample(length: number, seed: number): Uint8Array {
  let state = Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(length + 1, 0x85ebca6b) || 1;
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    bytes[at] = state >>> 24;
  }
  return bytes;
}

/** Lengths around the usual block sizes and padding boundaries, and some that span many blocks. */
export const messageLengths: readonly number[] = [
  33, 0, 1, 8, 15, 16, 17, 32, 56, 63, 64, 65, 128, 129, 257, 1040, 4099,
];

/** Returns a copy with one bit changed. */
export function flipped(bytes: Uint8Array, at: number): Uint8Array {
  return bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
}

/** Returns copies that differ in the first, the middle and the last byte. */
export function alterations(bytes: Uint8Array): Uint8Array[] {
  const places = bytes.length === 0 ? [] : [0, bytes.length >> 1, bytes.length - 1];
  return [...new Set(places)].map((at) => flipped(bytes, at));
}
