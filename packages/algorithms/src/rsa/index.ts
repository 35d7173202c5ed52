import type { AlgorithmDefinition } from '@provender/core/provider';
import { rsaCipher } from './cipher.js';
import { rsaKem } from './kem.js';
import { rsaKeyManagers } from './key-manager.js';
import { rsaSignatures } from './signature.js';

export type { RsaKey } from './key.js';
export { pssLengths } from './signature.js';

/** RSA and RSA-PSS keys, and their signatures, encryption and key encapsulation. */
export const rsaAlgorithms: readonly AlgorithmDefinition[] = [...rsaKeyManagers, ...rsaSignatures, rsaCipher, rsaKem];
