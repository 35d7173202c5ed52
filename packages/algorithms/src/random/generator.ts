import type { Digest } from '@provender/core';
import { invalidParam, ProvenderError, type ProviderContext, param } from '@provender/core/provider';
import { type DigestValues, fetchDigest } from '@provender/rules/digests';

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

/** A DRBG mechanism of SP 800-90A, 10: the arithmetic alone, with no checks and no source of entropy. */
export interface Mechanism {
  /** In bits. */
  readonly strength: number;
  /** Set if it takes only seeds of exactly this many bytes, no nonce, and no longer inputs. */
  readonly fixedSeedLength?: number | undefined;
  instantiate(entropy: Uint8Array, nonce: Uint8Array, personalization: Uint8Array): void;
  reseed(entropy: Uint8Array, input: Uint8Array): void;
  generate(length: number, input: Uint8Array): Uint8Array;
  destroy(): void;
}

/** Returns the strength of a DRBG over a digest of `size` bytes: SP 800-57 part 1, table 3. */
export function digestStrength(size: number): number {
  return Math.min(256, 64 * (size >> 3));
}

/** Fetches the digest that params name, which must be long enough to give a generator any strength. */
export function fetchDrbgDigest(params: DigestValues, provider: ProviderContext): Digest {
  const digest = fetchDigest(params, provider);
  if (digest.size < 16) throw invalidParam('digest', 'a digest of at least 128 bits');
  return digest;
}
