import type { AlgorithmDefinition } from '@provender/core/provider';
import { hybridKemAlgorithms } from './hybrids.js';
import { mlDsaAlgorithms } from './ml-dsa.js';
import { mlKemAlgorithms } from './ml-kem.js';
import { slhDsaAlgorithms } from './slh-dsa.js';

/** Every post-quantum algorithm. */
export const pqAlgorithms: readonly AlgorithmDefinition[] = [
  ...mlKemAlgorithms,
  ...hybridKemAlgorithms,
  ...mlDsaAlgorithms,
  ...slhDsaAlgorithms,
];
