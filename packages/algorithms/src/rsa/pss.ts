import { concatBytes, timingSafeEqual } from '@provender/core/provider';
import type { RsaKey } from './key.js';
import { applyMgf1, type PaddingDigests } from './mgf1.js';

const TRAILER = 0xbc;

/** The encoded message has one bit fewer than the modulus. */
function layout({ bits }: RsaKey): { length: number; topBits: number } {
  const length = Math.ceil((bits - 1) / 8);
  return { length, topBits: 0xff >> (8 * length - (bits - 1)) };
}

function saltedHash({ digest }: PaddingDigests, hash: Uint8Array, salt: Uint8Array): Uint8Array {
  return digest.digest(concatBytes([new Uint8Array(8), hash, salt]));
}

/** The longest salt that fits beside a hash. It is negative if the hash itself does not fit. */
export function longestSalt(key: RsaKey, hashLength: number): number {
  return layout(key).length - hashLength - 2;
}

/** EMSA-PSS-ENCODE, with a salt that fits: RFC 8017, 9.1.1. */
export function encodePss(key: RsaKey, hash: Uint8Array, salt: Uint8Array, digests: PaddingDigests): Uint8Array {
  const seed = saltedHash(digests, hash, salt);
  const zeros = new Uint8Array(longestSalt(key, hash.length) - salt.length);
  const data = concatBytes([zeros, Uint8Array.of(1), salt]);
  applyMgf1(digests.mgf1, seed, data);
  data[0] &= layout(key).topBits;
  return concatBytes([data, seed, Uint8Array.of(TRAILER)]);
}

/** The salt in a block, and the hash that it claims: RFC 8017, 9.1.2, steps 3 to 11. */
export function openPss(
  key: RsaKey,
  block: Uint8Array,
  { digest, mgf1 }: PaddingDigests,
): { salt: Uint8Array; seed: Uint8Array } | undefined {
  const { length, topBits } = layout(key);
  if (longestSalt(key, digest.size) < 0 || (block.length > length && block[0] !== 0)) return undefined;
  const data = block.slice(-length, -digest.size - 1);
  const seed = block.subarray(-digest.size - 1, -1);
  if (block.at(-1) !== TRAILER || data[0] > topBits) return undefined;
  applyMgf1(mgf1, seed, data);
  data[0] &= topBits;
  const separator = data.findIndex((byte) => byte !== 0);
  return data[separator] === 1 ? { salt: data.subarray(separator + 1), seed } : undefined;
}

/** EMSA-PSS-VERIFY: RFC 8017, 9.1.2. Gives the length of the salt if the block encodes the hash. */
export function verifyPss(
  key: RsaKey,
  hash: Uint8Array,
  block: Uint8Array,
  digests: PaddingDigests,
): number | undefined {
  const found = openPss(key, block, digests);
  return found && timingSafeEqual(saltedHash(digests, hash, found.salt), found.seed) ? found.salt.length : undefined;
}
