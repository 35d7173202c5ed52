import { concatBytes, timingSafeEqual } from '@provender/core/provider';
import type { RsaKeyInfo } from './key.js';
import { applyMask, applyMgf1, mgf1Inputs, type PaddingDigests } from './mgf1.js';

const TRAILER = 0xbc;

/** The encoded message has one bit fewer than the modulus. */
function layout({ bits }: RsaKeyInfo): { length: number; topBits: number } {
  const length = Math.ceil((bits - 1) / 8);
  return { length, topBits: 0xff >> (8 * length - (bits - 1)) };
}

function saltedHash({ digest }: PaddingDigests, hash: Uint8Array, salt: Uint8Array): Uint8Array {
  return digest.digest(concatBytes([new Uint8Array(8), hash, salt]));
}

/** Returns the length of the longest salt that fits beside a hash. It is negative if the hash itself does not fit. */
export function longestSalt(key: RsaKeyInfo, hashLength: number): number {
  return layout(key).length - hashLength - 2;
}

/** EMSA-PSS-ENCODE, with a salt that fits, into a block of the modulus's size: RFC 8017, 9.1.1. */
export function encodePss(key: RsaKeyInfo, hash: Uint8Array, salt: Uint8Array, digests: PaddingDigests): Uint8Array {
  const { length, topBits } = layout(key);
  const seed = saltedHash(digests, hash, salt);
  const block = new Uint8Array(key.size);
  const data = block.subarray(-length, -seed.length - 1);
  data[data.length - salt.length - 1] = 1;
  data.set(salt, data.length - salt.length);
  applyMgf1(digests.mgf1, seed, data);
  data[0] &= topBits;
  block.set(seed, key.size - seed.length - 1);
  block[key.size - 1] = TRAILER;
  return block;
}

/** Splits a block into the masked data and the seed of its mask: RFC 8017, 9.1.2, steps 3 to 6. */
function split(key: RsaKeyInfo, block: Uint8Array, size: number): { data: Uint8Array; seed: Uint8Array } | undefined {
  const { length, topBits } = layout(key);
  if (longestSalt(key, size) < 0 || (block.length > length && block[0] !== 0)) return undefined;
  const [data, seed] = [block.slice(-length, -size - 1), block.subarray(-size - 1, -1)];
  return block.at(-1) === TRAILER && data[0] <= topBits ? { data, seed } : undefined;
}

/** Returns the salt in data whose mask has been removed: RFC 8017, 9.1.2, steps 9 to 11. */
function saltIn(key: RsaKeyInfo, data: Uint8Array): Uint8Array | undefined {
  data[0] &= layout(key).topBits;
  const separator = data.findIndex((byte) => byte !== 0);
  return data[separator] === 1 ? data.subarray(separator + 1) : undefined;
}

/** Returns the salt in a block and the hash that the block claims, or `undefined` if the block is malformed. */
export function openPss(
  key: RsaKeyInfo,
  block: Uint8Array,
  { digest, mgf1 }: PaddingDigests,
): { salt: Uint8Array; seed: Uint8Array } | undefined {
  const parts = split(key, block, digest.size);
  if (!parts) return undefined;
  applyMgf1(mgf1, parts.seed, parts.data);
  const salt = saltIn(key, parts.data);
  return salt && { salt, seed: parts.seed };
}

/** Returns the length of the salt in a block, with digests that may be async. */
export async function saltLengthIn(
  key: RsaKeyInfo,
  block: Uint8Array,
  { digest, mgf1 }: PaddingDigests,
): Promise<number | undefined> {
  const parts = split(key, block, digest.size);
  if (!parts) return undefined;
  const inputs = mgf1Inputs(mgf1, parts.seed, parts.data.length);
  applyMask(await Promise.all(inputs.map((input) => mgf1.digestAsync(input))), parts.data);
  return saltIn(key, parts.data)?.length;
}

/** EMSA-PSS-VERIFY: RFC 8017, 9.1.2. Returns the length of the salt if the block encodes the hash. */
export function verifyPss(
  key: RsaKeyInfo,
  hash: Uint8Array,
  block: Uint8Array,
  digests: PaddingDigests,
): number | undefined {
  const found = openPss(key, block, digests);
  return found && timingSafeEqual(saltedHash(digests, hash, found.salt), found.seed) ? found.salt.length : undefined;
}
