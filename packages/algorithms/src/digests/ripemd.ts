import { ripemd160 } from '@noble/hashes/legacy.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { nobleDigest } from './noble.js';

/** ISO/IEC 10118-3: `EVP_ripemd160`. */
export const ripemd160Digest: AlgorithmDefinition = nobleDigest(
  ['RIPEMD-160', 'RIPEMD160', 'RIPEMD', 'RMD160', '1.3.36.3.2.1'],
  ripemd160,
);
