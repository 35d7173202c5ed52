import type { AlgorithmDefinition } from '@provender/core/provider';

export const digests: readonly AlgorithmDefinition[] = [];
