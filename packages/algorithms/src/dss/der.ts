import { DER } from '@noble/curves/abstract/der.js';
import { hexToBytes } from '@noble/hashes/utils.js';
import { timingSafeEqual } from '@provender/core/provider';

/** The two numbers of a DSA, ECDSA or SM2 signature. */
export interface SignaturePair {
  readonly r: bigint;
  readonly s: bigint;
}

/** Dss-Sig-Value of RFC 3279, 2.2.2: `i2d_DSA_SIG`, `i2d_ECDSA_SIG`. */
export function encodeSignature(pair: SignaturePair): Uint8Array {
  return hexToBytes(DER.hexFromSig(pair));
}

/** The pair, if the bytes are exactly its DER and both numbers are from 1 to `order` - 1: `d2i_ECDSA_SIG`. */
export function decodeSignature(signature: Uint8Array, order: bigint): SignaturePair | undefined {
  try {
    const pair = DER.toSig(signature);
    const isInRange = [pair.r, pair.s].every((value) => value > 0n && value < order);
    return isInRange && timingSafeEqual(encodeSignature(pair), signature) ? pair : undefined;
  } catch {
    return undefined;
  }
}

/** The most bytes that a signature in a group of this order takes: `DSA_size`, `ECDSA_size`. */
export function maxSignatureSize(order: bigint): number {
  return encodeSignature({ r: order, s: order }).length;
}
