import type { AlgorithmDefinition } from '@provender/core/provider';
import { approvedSecretKeyAlgorithms } from './approved.js';
import { otherSecretKeyAlgorithms } from './others.js';

/** Every MAC and KDF that the default provider also offers as a type of key. */
export const secretKeyAlgorithms: readonly AlgorithmDefinition[] = [
  ...approvedSecretKeyAlgorithms,
  ...otherSecretKeyAlgorithms,
];
