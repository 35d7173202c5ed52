import type { AlgorithmDefinition } from '@provender/core/provider';

export const ecAlgorithms: readonly AlgorithmDefinition[] = [];
