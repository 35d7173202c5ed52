import type { AlgorithmDefinition } from '@provender/core/provider';
import { ripemd160Digest } from '../digests/standard.js';
import { md2Digest } from './md2.js';
import { md4Digest } from './md4.js';
import { mdc2Digest } from './mdc2.js';
import { whirlpoolDigest } from './whirlpool.js';

export { md2Digest, md4Digest, mdc2Digest, whirlpoolDigest };

/** Every digest of the legacy provider. */
export const legacyDigests: readonly AlgorithmDefinition[] = [
  md2Digest,
  md4Digest,
  mdc2Digest,
  whirlpoolDigest,
  ripemd160Digest,
];
