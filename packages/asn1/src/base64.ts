const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const URL_ALPHABET = `${ALPHABET.slice(0, 62)}-_`;
const PAD = 0x3d;
const SPACE = -1;
const INVALID = -2;

let values: Int8Array | undefined;
let urlValues: Int8Array | undefined;

function buildValues(...alphabets: string[]): Int8Array {
  const table = new Int8Array(128).fill(INVALID);
  for (const alphabet of alphabets) for (let i = 0; i < 64; i++) table[alphabet.charCodeAt(i)] = i;
  for (const space of ' \t\r\n') table[space.charCodeAt(0)] = SPACE;
  return table;
}

function digitAt(table: Int8Array, text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < 128 ? table[code] : INVALID;
}

/**
 * Decodes padded base64 (RFC 4648), skipping white space, or returns `undefined` (`EVP_DecodeUpdate`).
 * It is here because a general library spends longer on an RSA key than all the rest of decoding does.
 */
export function decodeBase64(text: string, start = 0, end = text.length): Uint8Array | undefined {
  values ??= buildValues(ALPHABET);
  return decode(text, start, end, values);
}

function decode(text: string, start: number, end: number, table: Int8Array): Uint8Array | undefined {
  const bytes = new Uint8Array(((end - start) >> 2) * 3);
  let size = 0;
  let group = 0;
  let digits = 0;
  let padding = 0;
  for (let at = start; at < end; at++) {
    // Nearly all of a line is whole groups. Anything but four digits makes this negative.
    for (; digits === 0 && padding === 0 && at + 4 < end; at += 4) {
      const whole =
        (digitAt(table, text, at) << 18) |
        (digitAt(table, text, at + 1) << 12) |
        (digitAt(table, text, at + 2) << 6) |
        digitAt(table, text, at + 3);
      if (whole < 0) break;
      bytes[size++] = whole >> 16;
      bytes[size++] = whole >> 8;
      bytes[size++] = whole;
    }
    let value = digitAt(table, text, at);
    if (value < 0 || padding > 0) {
      if (value === SPACE) continue;
      if (text.charCodeAt(at) !== PAD || digits < 2) return undefined;
      padding++;
      value = 0;
    }
    group = (group << 6) | value;
    if (++digits < 4) continue;
    bytes[size++] = group >> 16;
    bytes[size++] = group >> 8;
    bytes[size++] = group;
    group = digits = 0;
  }
  return digits === 0 ? bytes.subarray(0, size - padding) : undefined;
}

/** Encodes padded base64, with a line feed after every `width` characters and at the end (`EVP_EncodeUpdate`). */
export function encodeBase64Lines(bytes: Uint8Array, width: number): string {
  return encode(bytes, width, ALPHABET);
}

function encode(bytes: Uint8Array, width: number, alphabet: string): string {
  const characters = 4 * Math.ceil(bytes.length / 3);
  const text = new Uint8Array(characters + Math.ceil(characters / width)).fill(0x0a);
  for (let i = 0, at = 0, column = 0; i < bytes.length; i += 3) {
    const left = bytes.length - i;
    const group = (bytes[i] << 16) | (left > 1 ? bytes[i + 1] << 8 : 0) | (left > 2 ? bytes[i + 2] : 0);
    for (let digit = 0; digit < 4; digit++) {
      text[at++] = digit > left ? PAD : alphabet.charCodeAt((group >> (18 - 6 * digit)) & 63);
      if (++column < width) continue;
      column = 0;
      at++;
    }
  }
  const lines = new TextDecoder().decode(text);
  text.fill(0);
  return lines;
}

/** Decodes base64url (RFC 4648, section 5), with or without padding, or returns `undefined`. It takes plain base64 too. */
export function decodeBase64Url(text: string): Uint8Array | undefined {
  urlValues ??= buildValues(ALPHABET, URL_ALPHABET);
  const padded = text.padEnd(4 * Math.ceil(text.length / 4), '=');
  return decode(padded, 0, padded.length, urlValues);
}

/** Encodes base64url with no padding, as a JWK's members have it (RFC 7515, section 2). */
export function encodeBase64Url(bytes: Uint8Array): string {
  return encode(bytes, Number.MAX_SAFE_INTEGER, URL_ALPHABET).slice(0, Math.ceil((4 * bytes.length) / 3));
}
