import type { AlgorithmDefinition } from '@provender/core/provider';

export const legacyDigests: readonly AlgorithmDefinition[] = [];
