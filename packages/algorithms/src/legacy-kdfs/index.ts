import type { AlgorithmDefinition } from '@provender/core/provider';

export const legacyKdfs: readonly AlgorithmDefinition[] = [];
