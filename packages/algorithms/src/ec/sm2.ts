import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineEcKeys } from './key-manager.js';
import { sm2Cipher } from './sm2-cipher.js';
import { sm2Signature } from './sm2-signature.js';

/** GB/T 32918: EVP_PKEY-SM2(7), with its signature and its cipher. */
export const sm2Algorithms: readonly AlgorithmDefinition[] = [
  // Signing divides by the private key plus 1, which therefore must not be the order.
  defineEcKeys({ names: ['SM2', '1.2.156.10197.1.301'], defaultDigest: 'SM3', onlyCurve: 'SM2', margin: 1n }),
  sm2Signature,
  sm2Cipher,
];
