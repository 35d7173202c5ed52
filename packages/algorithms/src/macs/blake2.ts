import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineBlake2Mac } from '@provender/rules/macs';
import { NobleState } from '../digests/noble.js';

/** Keyed BLAKE2b and BLAKE2s (RFC 7693): EVP_MAC-BLAKE2(7). */
export const blake2Macs: readonly AlgorithmDefinition[] = [
  defineBlake2Mac(
    'BLAKE2BMAC',
    (key, { size, ...rest }) => new NobleState(blake2b.create({ key, dkLen: size, ...rest })),
  ),
  defineBlake2Mac(
    'BLAKE2SMAC',
    (key, { size, ...rest }) => new NobleState(blake2s.create({ key, dkLen: size, ...rest })),
  ),
];
