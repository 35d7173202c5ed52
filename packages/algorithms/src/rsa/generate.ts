import type { LibCtx } from '@provender/core';
import { checkLimit, invalidParam, ProvenderError, param, type Values } from '@provender/core/provider';
import { gcd, isProbablePrime, modInverse, randomBits } from '@provender/rules/integers';
import { carmichael, deriveFactors, product } from './factors.js';
import { isExponentTooLong, mostPrimes, type RsaNumbers } from './key.js';

/** The params of key generation: EVP_PKEY-RSA(7). */
export const generationParams = {
  bits: param.uint({ min: 512 }),
  primes: param.uint({ min: 2, max: 5 }),
  e: param.bigint({ min: 3 }),
};

/** FIPS 186-5, A.1.3, steps 4 and 5. The three top bits give a product of up to five primes its full length. */
function randomPrime(libctx: LibCtx, bits: number, e: bigint, others: readonly bigint[]): bigint {
  const distance = 1n << BigInt(bits - 100);
  // The search fails by chance less often than once in 2^128, so running out means that the generator is stuck.
  for (let attempts = 100 * bits; attempts > 0; attempts--) {
    const candidate = randomBits(libctx, bits) | (7n << BigInt(bits - 3)) | 1n;
    const isApart = others.every((other) => candidate - other > distance || other - candidate > distance);
    if (isApart && gcd(candidate - 1n, e) === 1n && isProbablePrime(libctx, candidate)) return candidate;
  }
  throw new ProvenderError('ERR_PROVIDER_FAILED', "found no prime for an RSA key: check the context's generator.");
}

/** A key of random probable primes: FIPS 186-5, A.1.1 and A.1.3. `RSA_generate_multi_prime_key`. */
export function generateNumbers(libctx: LibCtx, params: Values<typeof generationParams>): RsaNumbers {
  const { bits = 2048, primes: count = 2, e = 65_537n } = params;
  checkLimit(libctx.limits, 'modulusBits', bits, 'the size in bits of the RSA key to generate');
  if (count > mostPrimes(bits)) throw invalidParam('primes', `at most ${mostPrimes(bits)} for a ${bits}-bit key`);
  if (e % 2n === 0n || e >= 1n << 256n || isExponentTooLong(bits, e)) {
    throw invalidParam('e', 'odd and below 2^256, or below 2^64 for a key of more than 3072 bits');
  }
  for (;;) {
    const primes: bigint[] = [];
    for (let i = 0; i < count; i++) primes.push(randomPrime(libctx, Math.floor((bits + i) / count), e, primes));
    primes.sort((a, b) => (a > b ? -1 : 1));
    const d = modInverse(e, carmichael(primes));
    if (d && d > 1n << BigInt(bits >> 1)) return { n: product(primes), e, d, factors: deriveFactors(primes, d) };
  }
}
