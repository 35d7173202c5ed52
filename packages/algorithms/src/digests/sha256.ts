import { sha256 } from '@noble/hashes/sha2.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { nobleDigest } from './noble.js';

/** SHA-256 alone, for the smallest bundles (FIPS 180-4): `EVP_sha256`. */
export const sha256Digest: AlgorithmDefinition = nobleDigest(
  ['SHA2-256', 'SHA-256', 'SHA256', '2.16.840.1.101.3.4.2.1'],
  sha256,
  { algidAbsent: true, micalg: 'sha-256' },
);
