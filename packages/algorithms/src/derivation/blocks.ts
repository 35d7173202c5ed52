import type { Digest } from '@provender/core';
import { concatBytes, ProvenderError, wipe } from '@provender/core/provider';

/** Fills `length` bytes with blocks counted from 1. `next` is called with the previous block. Each block is wiped. */
export function fillWithBlocks(
  length: number,
  next: (counter: number, previous: Uint8Array | undefined) => Uint8Array,
): Uint8Array {
  const output = new Uint8Array(length);
  let block: Uint8Array | undefined;
  for (let counter = 1, at = 0; at < length; counter++, at += block.length) {
    const previous: Uint8Array | undefined = block;
    block = next(counter, previous);
    wipe(previous);
    if (block.length === 0)
      throw new ProvenderError('ERR_PROVIDER_INVALID', "a KDF's digest or MAC returned no output.");
    output.set(block.subarray(0, length - at), at);
  }
  wipe(block);
  return output;
}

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
