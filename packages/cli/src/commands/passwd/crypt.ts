// The password hashes of crypt(5): Poul-Henning Kamp's MD5-crypt, and Ulrich Drepper's "Unix crypt using SHA-256 and
// SHA-512", whose steps the comments cite.
import type { Digest } from '@provender/core';

/** The digits of these hashes and of their salts, in order of value. */
export const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** The order in which MD5-crypt writes the bytes of its result. */
const MD5_ORDER = [0, 6, 12, 1, 7, 13, 2, 8, 14, 3, 9, 15, 4, 10, 5, 11];
const MD5_ROUNDS = 1000;

function hash(digest: Digest, parts: readonly Uint8Array[]): Uint8Array {
  const message = Buffer.concat(parts);
  const result = digest.digest(message);
  message.fill(0);
  return result;
}

/** Returns `length` bytes, which are `bytes` over and over. */
const repeated = (bytes: Uint8Array, length: number): Uint8Array =>
  Uint8Array.from({ length }, (_, index) => bytes[index % bytes.length]);

/** Returns `one` or `zero` for each bit of a length, from the lowest: step 11. */
function byBits(length: number, one: Uint8Array, zero: Uint8Array): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let bits = length; bits > 0; bits >>= 1) parts.push(bits & 1 ? one : zero);
  return parts;
}

/** Step 21, which is the same in both schemes. */
function stretch(
  digest: Digest,
  first: Uint8Array,
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
): Uint8Array {
  const none = new Uint8Array(0);
  let result = first;
  for (let round = 0; round < rounds; round++) {
    const [start, end] = round % 2 === 1 ? [password, result] : [result, password];
    result = hash(digest, [start, round % 3 ? salt : none, round % 7 ? password : none, end]);
  }
  return result;
}

/** Writes bytes in groups of three, each as a big-endian number whose lowest six bits come first: step 22e. */
function encode(bytes: Uint8Array, order: readonly number[]): string {
  let text = '';
  for (let at = 0; at < order.length; at += 3) {
    const group = order.slice(at, at + 3);
    const value = group.reduce((sum, index) => (sum << 8) | bytes[index], 0);
    for (let digit = 0; digit <= group.length; digit++) text += ALPHABET[(value >> (6 * digit)) & 63];
  }
  return text;
}

/** The order of step 22e. Each group takes a byte from each third, and SHA-256 and SHA-512 rotate them opposite ways. */
function shaOrder(size: number): number[] {
  const third = Math.floor(size / 3);
  const turn = size === 32 ? 2 : 1;
  const groups = Array.from({ length: third }, (_, group) =>
    [0, 1, 2].map((place) => group + third * ((place + turn * group) % 3)),
  );
  return [...groups.flat(), ...(size === 32 ? [31, 30] : [63])];
}

/** Returns the last field of an MD5-crypt hash. `prefix` is `$1$`, `$apr1$`, or empty for AIX. */
export function md5Crypt(digest: Digest, password: Uint8Array, salt: Uint8Array, prefix: string): string {
  const alternate = repeated(hash(digest, [password, salt, password]), password.length);
  const bits = byBits(password.length, Uint8Array.of(0), password.subarray(0, 1));
  const first = hash(digest, [password, Buffer.from(prefix), salt, alternate, ...bits]);
  alternate.fill(0);
  return encode(stretch(digest, first, password, salt, MD5_ROUNDS), MD5_ORDER);
}

/** Returns the last field of a SHA-crypt hash. The digest is SHA-256 or SHA-512. */
export function shaCrypt(digest: Digest, password: Uint8Array, salt: Uint8Array, rounds: number): string {
  const { length } = password;
  const alternate = hash(digest, [password, salt, password]);
  const first = hash(digest, [password, salt, repeated(alternate, length), ...byBits(length, alternate, password)]);
  // Steps 13 to 20.
  const passwordSequence = repeated(hash(digest, Array(length).fill(password)), length);
  const saltSequence = repeated(hash(digest, Array(16 + first[0]).fill(salt)), salt.length);
  const result = stretch(digest, first, passwordSequence, saltSequence, rounds);
  for (const secret of [alternate, passwordSequence]) secret.fill(0);
  return encode(result, shaOrder(digest.size));
}
