import type { AlgorithmDefinition } from '@provender/core/provider';
import { eddsaAlgorithms } from './eddsa.js';
import { ecxKems, xdhAlgorithms } from './exchange.js';

/** Everything on Curve25519 and Curve448. */
export const ecxAlgorithms: readonly AlgorithmDefinition[] = [...xdhAlgorithms, ...eddsaAlgorithms, ...ecxKems];
