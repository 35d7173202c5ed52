import type { AlgorithmDefinition } from '@provender/core/provider';

export const macs: readonly AlgorithmDefinition[] = [];
