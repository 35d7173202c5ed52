import type { AlgorithmDefinition } from '@provender/core/provider';

export const rsaAlgorithms: readonly AlgorithmDefinition[] = [];
