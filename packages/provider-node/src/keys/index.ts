import type { AlgorithmDefinition } from '@provender/core/provider';
import { ecAlgorithms } from './ec.js';
import { rawKeyAlgorithms } from './raw-keys.js';
import { rsaAlgorithms } from './rsa.js';

/** Returns the key types and the operations on them. A key that the platform cannot take throws `ERR_UNSUPPORTED`. */
export function keyAlgorithms(): AlgorithmDefinition[] {
  return [...rsaAlgorithms(), ...ecAlgorithms(), ...rawKeyAlgorithms()];
}
