import { decodeBase64 } from '@provender/asn1';

/** Whether bytes begin with some ASCII text. */
export function beginsWith(bytes: Uint8Array, prefix: string): boolean {
  for (let at = 0; at < prefix.length; at++) if (bytes[at] !== prefix.charCodeAt(at)) return false;
  return true;
}

/** Whether bytes begin with no control character. Every binary key format has one in its header. */
export function beginsLikeText(bytes: Uint8Array): boolean {
  for (let at = 0; at < 32 && at < bytes.length; at++) {
    if (bytes[at] < 9 || (bytes[at] > 13 && bytes[at] < 26)) return false;
  }
  return bytes.length > 0;
}

/** What is not UTF-8 becomes U+FFFD. */
export const fromUtf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
/** A lone surrogate becomes U+FFFD. */
export const toUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A character for each byte, so that text in an unknown code page can be turned back into the same bytes. */
export function fromLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 4096));
  }
  return text;
}

/** The inverse of `fromLatin1`. */
export function toLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Each line that is not empty, and where it starts. */
export function* linesOf(text: string): Generator<{ line: string; start: number }> {
  for (const match of text.matchAll(/[^\r\n]+/g)) yield { line: match[0], start: match.index };
}

/** `replace` for a global pattern that matches no empty text. The built-in one holds all matches in memory at once. */
export function rewrite(text: string, pattern: RegExp, replacement: (match: RegExpExecArray) => string): string {
  let done = '';
  let parts: string[] = [];
  let from = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    parts.push(text.slice(from, match.index), replacement(match));
    from = pattern.lastIndex;
    if (parts.length < 8192) continue;
    done += parts.join('');
    parts = [];
  }
  return done + parts.join('') + text.slice(from);
}

/** A text with every match of a global pattern taken out. */
export const without = (text: string, pattern: RegExp): string => rewrite(text, pattern, () => '');

/** Base64 in either alphabet of RFC 4648, with or without padding, and with no white space. */
export function decodeAnyBase64(text: string): Uint8Array | undefined {
  const standard = rewrite(text, /[-_]/g, ([digit]) => (digit === '-' ? '+' : '/'));
  return decodeBase64(standard.padEnd(4 * Math.ceil(standard.length / 4), '='));
}

/** Gives nothing for a text that is not pairs of hexadecimal digits. */
export function decodeHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return undefined;
  const digit = (at: number): number => (text.charCodeAt(at) & 15) + 9 * (text.charCodeAt(at) >> 6);
  return new Uint8Array(text.length / 2).map((_, at) => (digit(2 * at) << 4) | digit(2 * at + 1));
}

/** In lower case, for what is not secret. */
export function encodeHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
