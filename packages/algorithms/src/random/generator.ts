import { ProvenderError, param } from '@provender/core/provider';

/** The values of the param "state": `EVP_RAND_STATE_*`. */
export const States = { uninitialised: 0, ready: 1 } as const;

/** The params that every generator answers. */
export const generatorFacts = { state: param.int(), strength: param.uint(), max_request: param.uint() };

/** Refuses a request for more bits of strength than a generator has. */
export function requireStrength(strength: number, asked: number): void {
  if (asked <= strength) return;
  throw new ProvenderError('ERR_INVALID_ARGUMENT', `a strength of ${asked} bits is over this generator's ${strength}.`);
}

/** Returns the length in bytes of a seed with `entropy` bits, from a source of full entropy. */
export function seedLength(entropy: number, min: number, max: number): number {
  return Math.min(Math.max(Math.ceil(entropy / 8), min), max);
}
