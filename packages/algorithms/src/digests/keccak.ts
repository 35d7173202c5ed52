import { keccak_224, keccak_256, keccak_384, keccak_512 } from '@noble/hashes/sha3.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { nobleDigest } from './noble.js';

/** Keccak with the padding it had before it became SHA-3: EVP_MD-KECCAK(7). */
export const keccakDigests: readonly AlgorithmDefinition[] = [keccak_224, keccak_256, keccak_384, keccak_512].map(
  (hash) => nobleDigest([`KECCAK-${hash.outputLen * 8}`], hash, { algidAbsent: true }),
);
