import type { AlgorithmDefinition } from '@provender/core/provider';

export const secretKeyAlgorithms: readonly AlgorithmDefinition[] = [];
