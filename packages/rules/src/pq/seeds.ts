import { randomBytes } from '@provender/core';
import { copyBytes, invalidParam, type ProviderContext } from '@provender/core/provider';

/** Returns a copy of the "seed" that was given for generating a key, or else a random seed. */
export function generationSeed(provider: ProviderContext, given: Uint8Array | undefined, length: number): Uint8Array {
  if (!given) return randomBytes(provider.libctx, length);
  if (given.length !== length) throw invalidParam('seed', `${length} bytes long`);
  return copyBytes(given);
}
