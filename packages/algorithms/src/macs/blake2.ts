import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineBlake2Mac } from '@provender/rules/macs';
import { NobleState } from '../digests/noble.js';

function keyed(name: 'BLAKE2BMAC' | 'BLAKE2SMAC', hash: typeof blake2b | typeof blake2s): AlgorithmDefinition {
  return defineBlake2Mac(name, (key, { size, ...rest }) => new NobleState(hash.create({ key, dkLen: size, ...rest })));
}

/** Keyed BLAKE2b and BLAKE2s (RFC 7693): EVP_MAC-BLAKE2(7). */
export const blake2Macs: readonly AlgorithmDefinition[] = [keyed('BLAKE2BMAC', blake2b), keyed('BLAKE2SMAC', blake2s)];
