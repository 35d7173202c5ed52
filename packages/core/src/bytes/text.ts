/** Returns bytes as lower-case hexadecimal digits: `OPENSSL_buf2hexstr`. The string cannot be wiped. */
export function encodeHex(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += (byte + 0x100).toString(16).slice(1);
  return text;
}

/** Returns the bytes that pairs of hexadecimal digits stand for, or `undefined` for any other text: `OPENSSL_hexstr2buf`. */
export function decodeHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return undefined;
  const digit = (at: number): number => (text.charCodeAt(at) & 15) + 9 * (text.charCodeAt(at) >> 6);
  return new Uint8Array(text.length / 2).map((_, at) => (digit(2 * at) << 4) | digit(2 * at + 1));
}

/** Returns one character for each byte, so that text in an unknown code page can be turned back into the same bytes. */
export function bytesToLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 4096));
  }
  return text;
}

/** Returns one byte for each character: the inverse of `bytesToLatin1`. */
export function latin1ToBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
