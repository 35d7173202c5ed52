import type { AlgorithmDefinition } from '@provender/core/provider';
import { blake2Digests } from './blake2.js';
import { keccakDigests } from './keccak.js';
import { md5Digests } from './md5.js';
import { nullDigest } from './null.js';
import { ripemd160Digest } from './ripemd.js';
import { sha1Digest } from './sha1.js';
import { sha2Digests, sha256Truncated192Digest } from './sha2.js';
import { sha3Digests } from './sha3.js';
import { keccakKmacDigests, shakeDigests } from './shake.js';
import { sm3Digest } from './sm3.js';

/** Every digest of the default provider. */
export const digests: readonly AlgorithmDefinition[] = [
  sha1Digest,
  ...sha2Digests,
  sha256Truncated192Digest,
  ...sha3Digests,
  ...keccakDigests,
  ...shakeDigests,
  ...keccakKmacDigests,
  ...blake2Digests,
  sm3Digest,
  ...md5Digests,
  ripemd160Digest,
  nullDigest,
];
