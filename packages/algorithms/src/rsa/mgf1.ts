import type { Digest } from '@provender/core';
import { concatBytes, wipe } from '@provender/core/provider';

/** The two digests of OAEP and PSS. */
export interface PaddingDigests {
  readonly digest: Digest;
  readonly mgf1: Digest;
}

/** XORs the target with MGF1 of the seed: RFC 8017, B.2.1. */
export function applyMgf1(digest: Digest, seed: Uint8Array, target: Uint8Array): void {
  const input = concatBytes([seed, new Uint8Array(4)]);
  const view = new DataView(input.buffer);
  for (let counter = 0, at = 0; at < target.length; counter++) {
    view.setUint32(seed.length, counter);
    const mask = digest.digest(input);
    for (let i = 0; i < mask.length && at < target.length; i++) target[at++] ^= mask[i];
    wipe(mask);
  }
  wipe(input);
}
