import { generatePrime } from 'node:crypto';
import type { Invocation } from '../invocation/invocation.js';
import { isStandard } from '../invocation/providers.js';

/** What kind of prime to search for: `BN_generate_prime_ex`. */
export interface PrimeKind {
  /** Whether (p - 1) / 2 must be prime too. */
  readonly safe: boolean;
  /** If given, p mod `add` is `rem`. */
  readonly add?: bigint;
  readonly rem?: bigint;
}

/**
 * Asks the platform for a random prime, which is several times faster than a search in JavaScript. Resolves to
 * `undefined` if a flag or a config chooses the providers, since their policy and generator must then be used, or if the
 * platform cannot make such a prime.
 */
export async function platformPrime(
  invocation: Invocation,
  bits: number,
  kind: PrimeKind,
): Promise<bigint | undefined> {
  // Other runtimes have this function, but may ignore its options.
  if (!isStandard(invocation) || process.versions.bun || process.versions.deno) return undefined;
  const prime = await new Promise<bigint | undefined>((done) =>
    generatePrime(bits, { ...kind, bigint: true }, (error, found) => done(error ? undefined : found)),
  );
  return prime?.toString(2).length === bits ? prime : undefined;
}
