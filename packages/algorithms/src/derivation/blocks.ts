import { ProvenderError, wipe } from '@provender/core/provider';

export const noBytes = new Uint8Array(0);

/** A number as `size` big-endian bytes. */
export function bigEndian(value: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let i = size - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 256)) bytes[i] = rest % 256;
  return bytes;
}

/** Fills `length` bytes with blocks counted from 1. `next` is lent the block before, and each block is wiped. */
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
    if (block.length === 0) throw new ProvenderError('ERR_PROVIDER_INVALID', "a KDF's digest or MAC gave no output.");
    output.set(block.subarray(0, length - at), at);
  }
  wipe(block);
  return output;
}

/** XORs `source` into `target`, as far as the shorter goes. */
export function xorInto(target: Uint8Array, source: Uint8Array): Uint8Array {
  for (let i = 0, end = Math.min(target.length, source.length); i < end; i++) target[i] ^= source[i];
  return target;
}

/** Adds a big-endian number and a carry to `target`, modulo its size. */
export function addInto(target: Uint8Array, addend: Uint8Array, carry = 0): Uint8Array {
  for (let i = target.length - 1, j = addend.length - 1, sum = carry; i >= 0; i--, j--, sum >>>= 8) {
    sum += target[i] + (j >= 0 ? addend[j] : 0);
    target[i] = sum;
  }
  return target;
}

/** The error for a length of output that a KDF cannot give. `allowed` is such as "at most 20". */
export function wrongLength(name: string, allowed: string, length: number): ProvenderError {
  return new ProvenderError('ERR_KEY_LENGTH', `with these params ${name} derives ${allowed} bytes, not ${length}.`);
}
