import type { AlgorithmDefinition } from '@provender/core/provider';
import { xdhAlgorithms } from './exchange.js';
import { ecxKems } from './kem.js';
import { eddsaAlgorithms } from './signatures.js';

/** Everything on Curve25519 and Curve448. */
export const ecxAlgorithms: readonly AlgorithmDefinition[] = [...xdhAlgorithms, ...eddsaAlgorithms, ...ecxKems];
