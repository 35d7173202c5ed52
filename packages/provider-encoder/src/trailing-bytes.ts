import { bytesToLatin1, type DecodeSession, ProvenderError } from '@provender/core/provider';

/** No key file is shorter. */
const SHORTEST_KEY = 36;

/** Line ends, the zeros of a buffer that was too large, and the end-of-file mark of MS-DOS. */
const isPadding = (byte: number): boolean => byte === 0 || byte === 0x1a || byte === 0x20 || (byte >= 9 && byte <= 13);

/** Whether bytes begin like DER, a Java keystore, a COSE key or an SSH key, or have a key's text in them. */
function mayBeKey(bytes: Uint8Array): boolean {
  const binary =
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are binary headers.
    /^(?:0(?:[\x80-\x84]|.[\x020])|\xfe\xed\xfe\xed|\xce{4}|[\xa2-\xb7\xbf][\x01-\x04]|.?(?:ssh|ecdsa)-|\?o\xf9\xeb)/s;
  const text = bytesToLatin1(bytes);
  return binary.test(text) || /BEGIN|[\w+/-]{40}/.test(text);
}

/**
 * Reports the bytes after the end of a binary file as a repair. It throws if they may be another key, since skipping
 * that would choose between two keys. `what` is such as "the PKCS#12 file".
 */
export function skipTrailingBytes(session: Pick<DecodeSession, 'repair'>, what: string, rest: Uint8Array): void {
  if (rest.length === 0) return;
  const start = rest.findIndex((byte) => !isPadding(byte));
  if (start >= 0 && rest.length - start >= SHORTEST_KEY && mayBeKey(rest.subarray(start))) {
    throw new ProvenderError('ERR_FORMAT_INVALID', `${what} is followed by what may be another key. Split the file.`);
  }
  session.repair('trailing-bytes', `other bytes follow ${what}`);
}
