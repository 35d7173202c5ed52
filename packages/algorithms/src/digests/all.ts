import { sha256 } from '@noble/hashes/sha2.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineStandardDigest, type HashState } from '@provender/rules/digests';
import { NobleState } from './noble.js';
import { keccakKmacDigests, shakeDigests } from './shake.js';
import { sm3Digest } from './sm3.js';
import {
  blake2Digests,
  keccakDigests,
  md5Digests,
  ripemd160Digest,
  sha1Digest,
  sha2Digests,
  sha3Digests,
} from './standard.js';

const emptyHash = (): HashState => ({ update() {}, final: () => new Uint8Array(0), clone: emptyHash });

/** Every digest of the default provider. */
export const digests: readonly AlgorithmDefinition[] = [
  sha1Digest,
  ...sha2Digests,
  defineStandardDigest('SHA2-256/192', { create: () => new NobleState(sha256.create(), 24) }),
  ...sha3Digests,
  ...keccakDigests,
  ...shakeDigests,
  ...keccakKmacDigests,
  ...blake2Digests,
  sm3Digest,
  ...md5Digests,
  ripemd160Digest,
  defineStandardDigest('NULL', { create: emptyHash }),
];
