import type { AlgorithmDefinition } from '@provender/core/provider';
import { scryptNames, scryptParams } from '../kdfs/scrypt.js';
import { siphashParams } from '../macs/siphash.js';
import { kdfKeyAlgorithms } from './kdf-keys.js';
import { macKeyAlgorithms } from './mac-keys.js';

/** SipHash and Poly1305 as keys that sign, and scrypt as a key that derives. */
export const otherSecretKeyAlgorithms: readonly AlgorithmDefinition[] = [
  ...macKeyAlgorithms({ name: 'SIPHASH', params: siphashParams }),
  ...macKeyAlgorithms({ name: 'POLY1305' }),
  ...kdfKeyAlgorithms(scryptNames, scryptParams),
];
