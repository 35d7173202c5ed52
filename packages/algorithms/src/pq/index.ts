import type { AlgorithmDefinition } from '@provender/core/provider';

export const pqAlgorithms: readonly AlgorithmDefinition[] = [];
