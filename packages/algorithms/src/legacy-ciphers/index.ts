import type { AlgorithmDefinition } from '@provender/core/provider';

export const legacyCiphers: readonly AlgorithmDefinition[] = [];
