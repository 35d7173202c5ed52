import type { AlgorithmDefinition } from '@provender/core/provider';
import { scryptNames, scryptParams } from '@provender/rules/kdfs';
import { siphashParams } from '@provender/rules/macs';
import { kdfKeyAlgorithms } from './kdf-keys.js';
import { macKeyAlgorithms } from './mac-keys.js';

/** SipHash and Poly1305 as keys that sign, and scrypt as a key that derives. */
export const otherSecretKeyAlgorithms: readonly AlgorithmDefinition[] = [
  ...macKeyAlgorithms({ name: 'SIPHASH', params: siphashParams }),
  ...macKeyAlgorithms({ name: 'POLY1305', isOneTime: true }),
  ...kdfKeyAlgorithms(scryptNames, scryptParams),
];
