import { sha256 } from '@noble/hashes/sha2.js';
import { shake256 } from '@noble/hashes/sha3.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineLms } from '@provender/rules/pq';

/** LMS public keys, and verification with them (RFC 8554, SP 800-208): EVP_PKEY-LMS(7) and EVP_SIGNATURE-LMS(7). */
export const lmsAlgorithms: readonly AlgorithmDefinition[] = defineLms({
  hash: (digest, bytes, dkLen) => (digest === 'SHA256' ? sha256(bytes).subarray(0, dkLen) : shake256(bytes, { dkLen })),
});
