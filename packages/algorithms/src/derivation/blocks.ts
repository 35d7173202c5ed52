import { ProvenderError, wipe } from '@provender/core/provider';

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
