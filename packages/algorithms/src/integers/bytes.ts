import { bitLength, bytesToBigint } from '@provender/asn1';

/** The bytes in a number that is not negative: `BN_num_bytes`. */
export function byteLength(value: bigint): number {
  return Math.ceil(bitLength(value) / 8);
}

/** The leftmost `bits` bits as a number, or all if there are fewer: bits2int of RFC 6979, 2.3.2. */
export function leftmostBits(bytes: Uint8Array, bits: number): bigint {
  const used = bytes.subarray(0, Math.ceil(bits / 8));
  return bytesToBigint(used) >> BigInt(Math.max(0, used.length * 8 - bits));
}

/** Whether two numbers, which may be secret, are both there and equal. */
export function integersEqual(a: bigint | undefined, b: bigint | undefined): boolean {
  return a !== undefined && b !== undefined && (a ^ b) === 0n;
}
