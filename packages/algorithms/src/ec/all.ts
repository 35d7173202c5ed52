import type { AlgorithmDefinition } from '@provender/core/provider';
import { ecdh, ecdsaSignatures, ecKem, ecKeys, sm2Algorithms } from './definitions.js';

/** Everything on Weierstrass curves. */
export const ecAlgorithms: readonly AlgorithmDefinition[] = [ecKeys, ...ecdsaSignatures, ecdh, ecKem, ...sm2Algorithms];
