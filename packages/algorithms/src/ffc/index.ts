import type { AlgorithmDefinition } from '@provender/core/provider';
import { dhExchange } from './dh.js';
import { dsaSignatures } from './dsa.js';
import { ffcKeyManagers } from './key-managers.js';

export type { FfcKey } from './key.js';

/** Finite-field cryptography: DSA, DH and DHX keys, and the operations on them. */
export const ffcAlgorithms: readonly AlgorithmDefinition[] = [...ffcKeyManagers, ...dsaSignatures, dhExchange];
