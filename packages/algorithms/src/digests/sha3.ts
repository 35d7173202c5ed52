import { sha3_224, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { nobleDigest } from './noble.js';

/** FIPS 202: EVP_MD-SHA3(7). */
export const sha3Digests: readonly AlgorithmDefinition[] = [
  nobleDigest(['SHA3-224', '2.16.840.1.101.3.4.2.7'], sha3_224, { algidAbsent: true }),
  nobleDigest(['SHA3-256', '2.16.840.1.101.3.4.2.8'], sha3_256, { algidAbsent: true }),
  nobleDigest(['SHA3-384', '2.16.840.1.101.3.4.2.9'], sha3_384, { algidAbsent: true }),
  nobleDigest(['SHA3-512', '2.16.840.1.101.3.4.2.10'], sha3_512, { algidAbsent: true }),
];
