import type { AlgorithmDefinition } from '@provender/core/provider';
import type { EcArithmetic, EcPrimitives } from './key.js';
import { defineKeysOfType } from './key-manager.js';
import { sm2Names } from './names.js';
import { defineSm2Cipher, type PointMultiplication } from './sm2-cipher.js';
import { defineSm2Signature } from './sm2-signature.js';

/** Returns the key manager, the signature and the cipher of GB/T 32918: EVP_PKEY-SM2(7). */
export function defineSm2(primitives: EcPrimitives & EcArithmetic & PointMultiplication): AlgorithmDefinition[] {
  return [
    // Signing divides by the private key plus 1, which therefore must not be the order.
    defineKeysOfType({ names: sm2Names, defaultDigest: 'SM3', onlyCurve: 'SM2', margin: 1n }, primitives),
    defineSm2Signature(primitives),
    defineSm2Cipher(primitives),
  ];
}
