import type { AlgorithmDefinition } from '@provender/core/provider';

export const generators: readonly AlgorithmDefinition[] = [];
