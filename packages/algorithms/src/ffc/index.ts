import type { AlgorithmDefinition } from '@provender/core/provider';

export const ffcAlgorithms: readonly AlgorithmDefinition[] = [];
