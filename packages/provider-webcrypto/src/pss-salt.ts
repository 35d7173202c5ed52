import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { concatBytes } from '@provender/core/provider';
import { type Hash, hashWhole } from './hashes.js';
import { fieldNumber } from './jwk.js';
import type { Bytes } from './platform.js';

/**
 * The length of the salt in a PSS signature (RFC 8017, 9.1.2), which WebCrypto must be told and OpenSSL finds out.
 * All of this is public, and WebCrypto still decides whether the signature holds.
 */
export async function findSaltLength(
  jwk: JsonWebKey,
  bits: number,
  hash: Hash,
  signature: Uint8Array,
): Promise<number | undefined> {
  const [n, base] = [fieldNumber(jwk.n), bytesToBigint(signature)];
  let power = 1n;
  for (const bit of fieldNumber(jwk.e).toString(2)) power = (power * power * (bit === '1' ? base : 1n)) % n;
  const length = Math.ceil((bits - 1) / 8);
  if (length < hash.size + 2) return undefined;
  const encoded = bigintToBytes(power, length + 1).subarray(1);
  const [masked, seed] = [encoded.subarray(0, -hash.size - 1), encoded.subarray(-hash.size - 1, -1)];
  const counters = Array.from({ length: Math.ceil(masked.length / hash.size) }, (_, index) =>
    bigintToBytes(BigInt(index), 4),
  );
  const mask = concatBytes(
    await Promise.all(counters.map((counter) => hashWhole(hash, concatBytes([seed, counter]) as Bytes))),
  );
  const block = masked.map((byte, index) => byte ^ mask[index]);
  block[0] &= 0xff >> (8 * length - bits + 1);
  const separator = block.findIndex((byte) => byte !== 0);
  return block[separator] === 1 ? block.length - separator - 1 : undefined;
}
