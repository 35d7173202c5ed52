import type { AlgorithmDefinition } from '@provender/core/provider';
import { ecdh } from './ecdh.js';
import { ecdsaSignatures } from './ecdsa.js';
import { ecKem } from './kem.js';
import { ecKeys } from './key-manager.js';
import { sm2Algorithms } from './sm2.js';

/** Everything on Weierstrass curves. */
export const ecAlgorithms: readonly AlgorithmDefinition[] = [ecKeys, ...ecdsaSignatures, ecdh, ecKem, ...sm2Algorithms];
