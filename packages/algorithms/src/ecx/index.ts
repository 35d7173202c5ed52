import type { AlgorithmDefinition } from '@provender/core/provider';

export const ecxAlgorithms: readonly AlgorithmDefinition[] = [];
