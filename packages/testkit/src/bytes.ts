import { encodeHex } from '@provender/core/provider';

/** The empty byte string. */
export const noBytes: Uint8Array = new Uint8Array(0);

/** Formats bytes as hex for a report, cut short after 32 bytes. */
export function showBytes(bytes: Uint8Array): string {
  const hex = encodeHex(bytes.subarray(0, 32));
  return bytes.length > 32 ? `${hex}... (${bytes.length} bytes)` : hex || 'no bytes';
}

/**
 * Splits the first 1,024 bytes into single bytes. The rest stays one piece, so that a huge input does not take long.
 */
export function byteByByte(bytes: Uint8Array): Uint8Array[] {
  const singles = Math.min(bytes.length, 1024);
  const pieces = Array.from({ length: singles }, (_, at) => bytes.subarray(at, at + 1));
  return singles < bytes.length ? [...pieces, bytes.subarray(singles)] : pieces;
}
