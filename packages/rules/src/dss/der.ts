import { der, readSequence } from '@provender/asn1';

/** The two numbers of a DSA, ECDSA or SM2 signature. */
export interface SignaturePair {
  readonly r: bigint;
  readonly s: bigint;
}

/** Dss-Sig-Value of RFC 3279, 2.2.2: `i2d_DSA_SIG`, `i2d_ECDSA_SIG`. */
export function encodeSignature({ r, s }: SignaturePair): Uint8Array {
  return der.sequence(der.integer(r), der.integer(s));
}

/** Returns the pair, if the bytes are exactly its DER and both numbers are from 1 to `order` - 1: `d2i_ECDSA_SIG`. */
export function decodeSignature(signature: Uint8Array, order: bigint): SignaturePair | undefined {
  try {
    const fields = readSequence(signature);
    const [r, s] = [fields.unsigned(), fields.unsigned()];
    fields.end();
    return r > 0n && r < order && s > 0n && s < order ? { r, s } : undefined;
  } catch {
    return undefined;
  }
}

/** Returns the most bytes that a signature in a group of this order takes: `DSA_size`, `ECDSA_size`. */
export function maxSignatureSize(order: bigint): number {
  return encodeSignature({ r: order, s: order }).length;
}
