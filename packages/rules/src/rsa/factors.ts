import { gcd, modInverse, product, squareRoot } from '../integers/index.js';
import { type RsaFactor, unsoundRsaKey } from './key.js';

/** Returns the CRT values of primes that are above 1: RFC 8017, 3.2. */
export function deriveFactors(primes: readonly bigint[], d: bigint): RsaFactor[] {
  return primes.map((prime, index) => {
    const exponent = d % (prime - 1n);
    if (index === 0) return { prime, exponent, coefficient: undefined };
    const coefficient = index === 1 ? modInverse(prime, primes[0]) : modInverse(product(primes.slice(0, index)), prime);
    if (coefficient === undefined) throw unsoundRsaKey('its primes share a factor');
    return { prime, exponent, coefficient };
  });
}

/** Returns the primes of a two-prime key with a short e, and otherwise an empty list: SP 800-56B revision 2, C.2. */
export function recoverPrimes(n: bigint, e: bigint, d: bigint): bigint[] {
  if (n < 2n || d * e < 2n) return [];
  const multiple = (d * e - 1n) * gcd(n - 1n, d * e - 1n);
  const sum = (n - (multiple % n)) / (multiple / n + 1n) + 1n;
  if (sum * sum <= 4n * n) return [];
  const difference = squareRoot(sum * sum - 4n * n);
  const [p, q] = [(sum + difference) / 2n, (sum - difference) / 2n];
  return q > 1n && p * q === n && gcd(p, q) === 1n ? [p, q] : [];
}
