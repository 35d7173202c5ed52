import { sha3_256 } from '@noble/hashes/sha3.js';
import { ml_kem512, ml_kem768, ml_kem1024 } from '@noble/post-quantum/ml-kem.js';
import { type LibCtx, randomBytes } from '@provender/core';
import { timingSafeEqual, wipe } from '@provender/core/provider';
import { unpackBits } from './packing.js';

const Q = 3329;
/** d and z of FIPS 203, algorithm 16. */
export const SEED_LENGTH = 64;
/** Of a shared secret, and of the message that it comes from. */
export const SECRET_LENGTH = 32;

/** A parameter set of FIPS 203, 8. */
export interface MlKemSet {
  readonly names: readonly string[];
  readonly bits: number;
  readonly securityBits: number;
  readonly kem: typeof ml_kem768;
  /** The bytes in a vector of polynomials, with which both halves of a key begin. */
  readonly vectorLength: number;
  readonly lengths: { readonly priv: number; readonly pub: number };
  readonly ciphertextLength: number;
}

function parameterSet(kem: typeof ml_kem768, rank: number, ciphertextLength: number): MlKemSet {
  const [bits, vectorLength] = [256 * rank, 384 * rank];
  return {
    names: [`ML-KEM-${bits}`, `MLKEM${bits}`, `id-alg-ml-kem-${bits}`, `2.16.840.1.101.3.4.4.${rank - 1}`],
    bits,
    securityBits: 64 * rank,
    kem,
    vectorLength,
    lengths: { priv: 2 * vectorLength + 96, pub: vectorLength + 32 },
    ciphertextLength,
  };
}

/** Security category 1. */
export const mlKem512: MlKemSet = parameterSet(ml_kem512, 2, 768);
/** Security category 3. */
export const mlKem768: MlKemSet = parameterSet(ml_kem768, 3, 1088);
/** Security category 5. */
export const mlKem1024: MlKemSet = parameterSet(ml_kem1024, 4, 1568);

/** The modulus check of FIPS 203, 7.2, on the vector that begins a public or a private key. */
export function isReduced({ vectorLength }: MlKemSet, key: Uint8Array): boolean {
  const coefficients = unpackBits(key.subarray(0, vectorLength), 12);
  let excess = 0;
  for (let i = 0; i < coefficients.length; i++) excess |= Q - 1 - coefficients[i];
  coefficients.fill(0);
  return excess >= 0;
}

/** The hash check of FIPS 203, 7.3, and the pairwise test of 7.1. */
export function isDecapsulationKey(set: MlKemSet, priv: Uint8Array, libctx: LibCtx): boolean {
  const pub = set.kem.getPublicKey(priv);
  const hash = priv.subarray(-2 * SECRET_LENGTH, -SECRET_LENGTH);
  if (!isReduced(set, priv) || !isReduced(set, pub) || !timingSafeEqual(sha3_256(pub), hash)) return false;
  const { cipherText, sharedSecret } = set.kem.encapsulate(pub, randomBytes(libctx, SECRET_LENGTH));
  const recovered = set.kem.decapsulate(cipherText, priv);
  const agrees = timingSafeEqual(sharedSecret, recovered);
  wipe(sharedSecret, recovered);
  return agrees;
}
