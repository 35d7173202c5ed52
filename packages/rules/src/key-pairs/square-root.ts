import { jacobi, mod, modPow } from '../integers/index.js';

/** Half of all numbers are non-squares modulo a prime, so a longer search means that the modulus is not prime. */
const MOST_ATTEMPTS = 64n;

/** Cipolla's method. Unlike that of Tonelli and Shanks, its time does not grow with the power of 2 in p - 1. */
function cipolla(value: bigint, p: bigint): bigint {
  let t = 0n;
  while (t < MOST_ATTEMPTS && jacobi(t * t - value, p) === 1) t++;
  const w = mod(t * t - value, p);
  // (t + √w) to the power (p + 1) / 2, as x + y√w.
  let [x, y] = [1n, 0n];
  for (const bit of ((p + 1n) >> 1n).toString(2)) {
    [x, y] = [(x * x + ((y * y) % p) * w) % p, (2n * x * y) % p];
    if (bit === '1') [x, y] = [(x * t + y * w) % p, (x + y * t) % p];
  }
  return w === 0n ? t : x;
}

/** Returns a square root of a reduced, public number modulo an odd prime, or `undefined`: `BN_mod_sqrt`. */
export function modSqrt(value: bigint, p: bigint): bigint | undefined {
  const root = p % 4n === 3n ? modPow(value, (p + 1n) >> 2n, p) : cipolla(value, p);
  return (root * root) % p === value ? root : undefined;
}
