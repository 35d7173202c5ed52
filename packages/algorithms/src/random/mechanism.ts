import type { Digest } from '@provender/core';
import { invalidParam, type ProviderContext } from '@provender/core/provider';
import { type DigestValues, fetchDigest } from '@provender/rules/digests';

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
