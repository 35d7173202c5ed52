/** The empty byte string. */
export const noBytes = new Uint8Array(0);

/** Returns a number as `size` big-endian bytes. */
export function bigEndian(value: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let i = size - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 256)) bytes[i] = rest % 256;
  return bytes;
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

/** XORs `length` bytes of `source` into `target`. */
export function xorRange(target: Uint8Array, at: number, source: Uint8Array, from: number, length: number): void {
  for (let i = 0; i < length; i++) target[at + i] ^= source[from + i];
}

/** Multiplies by x in the block's field, in place (SP 800-38B, 5.3 and 6.1; RFC 7253, 2). */
export function double(block: Uint8Array): Uint8Array {
  const last = block.length - 1;
  const reduction = -(block[0] >> 7) & (block.length === 16 ? 0x87 : 0x1b);
  for (let i = 0; i < last; i++) block[i] = (block[i] << 1) | (block[i + 1] >> 7);
  block[last] = (block[last] << 1) ^ reduction;
  return block;
}
