import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';

/** The bits in a number that is not negative: `BN_num_bits`. */
export function bitLength(value: bigint): number {
  const hex = value.toString(16);
  return (hex.length - 1) * 4 + 32 - Math.clz32(Number.parseInt(hex[0], 16));
}

/** The bytes in a number that is not negative: `BN_num_bytes`. */
export function byteLength(value: bigint): number {
  return Math.ceil(bitLength(value) / 8);
}

/** Reads big-endian bytes: `BN_bin2bn`. */
export function bytesToInteger(bytes: Uint8Array): bigint {
  return BigInt(`0x0${bytesToHex(bytes)}`);
}

/** Writes the low `length` bytes of a number, big-endian, by default as few as hold it: `BN_bn2binpad`. */
export function integerToBytes(value: bigint, length: number = byteLength(value)): Uint8Array {
  // The leading 1 gives the text the same length however many leading zeros a secret has.
  const marked = BigInt.asUintN(length * 8, value) | (1n << BigInt(length * 8));
  return hexToBytes(marked.toString(16).slice(1));
}

/** The leftmost `bits` bits as a number, or all if there are fewer: bits2int of RFC 6979, 2.3.2. */
export function leftmostBits(bytes: Uint8Array, bits: number): bigint {
  const used = bytes.subarray(0, Math.ceil(bits / 8));
  return bytesToInteger(used) >> BigInt(Math.max(0, used.length * 8 - bits));
}
