import { bitLength } from '@provender/asn1';
import { type LibCtx, randomBytes } from '@provender/core';
import { wipe } from '@provender/core/provider';
import { leftmostBits } from './sizes.js';

/** Returns a random integer below 2^bits, from the context's generator. `BN_priv_rand_ex`. */
export function randomBits(libctx: LibCtx, bits: number): bigint {
  const bytes = randomBytes(libctx, Math.ceil(bits / 8));
  const value = leftmostBits(bytes, bits);
  wipe(bytes);
  return value;
}

/** Returns a random integer from 1 to `bound` - 1, by the method of FIPS 186-5, A.2.1. `BN_priv_rand_range_ex`. */
export function randomScalar(libctx: LibCtx, bound: bigint): bigint {
  return (randomBits(libctx, bitLength(bound) + 128) % (bound - 1n)) + 1n;
}
