/** The empty byte string. */
export const noBytes: Uint8Array = new Uint8Array(0);

/** In lower case. */
export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Hex for a report, cut short if it is long. */
export function showBytes(bytes: Uint8Array): string {
  const hex = toHex(bytes.subarray(0, 32));
  return bytes.length > 32 ? `${hex}... (${bytes.length} bytes)` : hex || 'no bytes';
}

/** One piece for each of the first bytes, and then the rest whole, so that a huge input still ends soon. */
export function byteByByte(bytes: Uint8Array): Uint8Array[] {
  const singles = Math.min(bytes.length, 1024);
  const pieces = Array.from({ length: singles }, (_, at) => bytes.subarray(at, at + 1));
  return singles < bytes.length ? [...pieces, bytes.subarray(singles)] : pieces;
}
