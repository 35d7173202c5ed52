import { bitLength, bytesToBigint } from '@provender/asn1';
import type { LibCtx } from '@provender/core';
import { checkLimit } from '@provender/core/provider';

/** Returns the number of bytes in a non-negative integer. `BN_num_bytes`. */
export function byteLength(value: bigint): number {
  return Math.ceil(bitLength(value) / 8);
}

/** Returns the leftmost `bits` bits as an integer, or all of them if there are fewer: bits2int of RFC 6979, 2.3.2. */
export function leftmostBits(bytes: Uint8Array, bits: number): bigint {
  const used = bytes.subarray(0, Math.ceil(bits / 8));
  return bytesToBigint(used) >> BigInt(Math.max(0, used.length * 8 - bits));
}

/** Whether two integers, which may be secret, are both defined and equal. */
export function integersEqual(a: bigint | undefined, b: bigint | undefined): boolean {
  return a !== undefined && b !== undefined && (a ^ b) === 0n;
}

/**
 * Throws `ERR_LIMIT_EXCEEDED` if any integer among a key's params is over the limit `modulusBits`. A huge exponent
 * costs as much as a huge modulus.
 */
export function checkKeySize(libctx: LibCtx, type: string, values: object): void {
  let largest = 0n;
  for (const value of Object.values(values)) if (typeof value === 'bigint' && value > largest) largest = value;
  checkLimit(libctx.limits, 'modulusBits', bitLength(largest), `the size in bits of this ${type} key`);
}
