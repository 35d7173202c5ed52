import { sha256 } from '@noble/hashes/sha2.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineSha256 } from '@provender/rules/digests';
import { markedDigest } from './noble.js';

/** SHA-256 alone (FIPS 180-4), for the smallest bundles: `EVP_sha256`. */
export const sha256Digest: AlgorithmDefinition = markedDigest(sha256, defineSha256);
