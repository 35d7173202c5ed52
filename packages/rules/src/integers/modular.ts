/** Returns the non-negative remainder. `BN_nnmod`. */
export function mod(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

/** Returns the greatest common divisor of two non-negative integers. `BN_gcd`. */
export function gcd(a: bigint, b: bigint): bigint {
  let [larger, smaller] = [a, b];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

/**
 * Returns the modular inverse, or `undefined` if there is none. Its running time depends on the value, so blind a
 * secret first. `BN_mod_inverse`.
 */
export function modInverse(value: bigint, modulus: bigint): bigint | undefined {
  if (modulus < 2n) return undefined;
  let larger = modulus;
  let smaller = mod(value, modulus);
  let inverse = 0n;
  let next = 1n;
  while (smaller !== 0n) {
    const quotient = larger / smaller;
    const remainder = larger - quotient * smaller;
    const following = inverse - quotient * next;
    larger = smaller;
    smaller = remainder;
    inverse = next;
    next = following;
  }
  return larger === 1n ? mod(inverse, modulus) : undefined;
}

const WINDOW_BITS = 5;

/**
 * Raises a base to a non-negative exponent, modulo a modulus. Exponents above 64 bits use fixed windows, so the
 * sequence of multiplications depends only on their length. Shorter ones are treated as public. `BN_mod_exp`.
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

/** Returns the square root, rounded down. */
export function squareRoot(value: bigint): bigint {
  if (value < 2n) return value;
  let root = 1n << BigInt(value.toString(16).length * 2);
  for (;;) {
    const next = (root + value / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

/** Returns the product of some integers. */
export function product(factors: readonly bigint[]): bigint {
  return factors.reduce((total, factor) => total * factor, 1n);
}

/** Returns Carmichael's function of the product of distinct primes. */
export function carmichael(primes: readonly bigint[]): bigint {
  return primes.reduce((total, prime) => (total / gcd(total, prime - 1n)) * (prime - 1n), 1n);
}
