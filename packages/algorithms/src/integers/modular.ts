import { invert } from '@noble/curves/abstract/modular.js';

/** The remainder that is not negative: `BN_nnmod`. */
export function mod(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

/** `BN_gcd`, of numbers that are not negative. */
export function gcd(a: bigint, b: bigint): bigint {
  let [larger, smaller] = [a, b];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

/** The inverse, if there is one: `BN_mod_inverse`. Its time depends on the value, so blind a secret first. */
export function modInverse(value: bigint, modulus: bigint): bigint | undefined {
  try {
    return invert(value, modulus);
  } catch {
    return undefined;
  }
}

const WINDOW_BITS = 5;

/**
 * `BN_mod_exp`, for an exponent that is not negative. Above 64 bits it takes fixed windows, so the sequence of
 * multiplications depends only on the exponent's length. Shorter exponents are taken to be public.
 */
export function modPow(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const reduced = mod(base, modulus);
  let result = 1n % modulus;
  if (exponent < 1n << 64n) {
    for (const bit of exponent.toString(2)) {
      result = (result * result) % modulus;
      if (bit === '1') result = (result * reduced) % modulus;
    }
    return result;
  }
  // modulus + 1 stands for 1, so that a window of zeros costs as much as any other.
  const powers = [modulus + 1n, reduced];
  while (powers.length < 2 ** WINDOW_BITS) powers.push((powers[powers.length - 1] * reduced) % modulus);
  for (const digit of exponent.toString(2 ** WINDOW_BITS)) {
    for (let i = 0; i < WINDOW_BITS; i++) result = (result * result) % modulus;
    result = (result * powers[Number.parseInt(digit, 2 ** WINDOW_BITS)]) % modulus;
  }
  return result;
}

/** The square root, rounded down. */
export function squareRoot(value: bigint): bigint {
  if (value < 2n) return value;
  let root = 1n << BigInt(value.toString(16).length * 2);
  for (;;) {
    const next = (root + value / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}
