import type { AlgorithmDefinition } from '@provender/core/provider';

export const ciphers: readonly AlgorithmDefinition[] = [];
