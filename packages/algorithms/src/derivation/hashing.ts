import type { Digest } from '@provender/core';
import { concatBytes, wipe } from '@provender/core/provider';

/** Returns the digest of the concatenated parts. */
export function hashParts(digest: Digest, parts: readonly Uint8Array[]): Uint8Array {
  const joined = concatBytes(parts);
  const output = digest.digest(joined);
  wipe(joined);
  return output;
}

/** Hashes the parts, then hashes the result again until there have been `count` hashes. */
export function hashRepeatedly(digest: Digest, parts: readonly Uint8Array[], count: number): Uint8Array {
  let output = hashParts(digest, parts);
  for (let done = 1; done < count; done++) {
    const previous = output;
    output = digest.digest(previous);
    previous.fill(0);
  }
  return output;
}
