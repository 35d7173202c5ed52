import type { AlgorithmDefinition } from '@provender/core/provider';

export const kdfs: readonly AlgorithmDefinition[] = [];
