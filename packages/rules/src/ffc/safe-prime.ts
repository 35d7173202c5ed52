import type { LibCtx } from '@provender/core';
import { isProbablePrime, modPow, randomBits } from '../integers/index.js';
import { smallPrimes } from '../integers/primes.js';

/** Candidates that one sieve covers. */
const WINDOW = 2 ** 16;

/** Marks each i for which `start` + `step` · i, or half of one less than that, has a small factor. */
function sieve(start: bigint, step: number): Uint8Array {
  const isRuledOut = new Uint8Array(WINDOW);
  for (const prime of smallPrimes()) {
    if (step % prime === 0) continue;
    const remainder = Number(start % BigInt(prime));
    for (const target of [0, 1]) {
      let distance = target - remainder + prime;
      while (distance % step !== 0) distance += prime;
      for (let i = (distance / step) % prime; i < WINDOW; i += prime) isRuledOut[i] = 1;
    }
  }
  return isRuledOut;
}

/**
 * A prime p for which (p - 1) / 2 is prime too, as `DH_generate_parameters_ex` finds it. Its residue makes 2, 3 or 5,
 * whichever is the generator, a square, so that a public key does not give away a bit of the private key.
 */
export function generateSafePrime(libctx: LibCtx, bits: number, generator: number): bigint {
  const step = generator === 2 ? 24 : generator === 5 ? 60 : 12;
  for (;;) {
    const random = randomBits(libctx, bits) | (3n << BigInt(bits - 2));
    const start = random - (random % BigInt(step)) - 1n;
    for (const [index, isRuledOut] of sieve(start, step).entries()) {
      if (isRuledOut) continue;
      const p = start + BigInt(step * index);
      if (p >> BigInt(bits) !== 0n || modPow(2n, p - 1n, p) !== 1n) continue;
      if (isProbablePrime(libctx, p >> 1n) && isProbablePrime(libctx, p)) return p;
    }
  }
}
