/** Returns bytes from the platform's CSPRNG, which fills at most 64 KiB in one call. */
export function platformEntropy(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  if (length <= 65_536) return crypto.getRandomValues(bytes);
  for (let offset = 0; offset < length; offset += 65_536)
    crypto.getRandomValues(bytes.subarray(offset, offset + 65_536));
  return bytes;
}
