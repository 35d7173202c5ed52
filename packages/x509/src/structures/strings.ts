import { type Asn1Element, der, Tag } from '@provender/asn1';
import { bytesToLatin1, latin1ToBytes } from '@provender/core/provider';
import { invalid, malformed } from './errors.js';

const NUMERIC_STRING = 0x12;
const VISIBLE_STRING = 0x1a;
const ONE_BYTE_TAGS: readonly number[] = [
  NUMERIC_STRING,
  Tag.PRINTABLE_STRING,
  Tag.T61_STRING,
  Tag.IA5_STRING,
  VISIBLE_STRING,
];

function decodeWide(content: Uint8Array, width: number): string {
  if (content.length % width !== 0) throw malformed('a string ends inside a character');
  const view = new DataView(content.buffer, content.byteOffset, content.length);
  let text = '';
  for (let at = 0; at < content.length; at += width) {
    const code = width === 2 ? view.getUint16(at) : view.getUint32(at);
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) throw malformed('a string is not valid Unicode');
    text += String.fromCodePoint(code);
  }
  return text;
}

/**
 * Advanced: returns the text of an ASN.1 string, or `undefined` for an element of another type. A T61String is read as
 * Latin-1. `ASN1_STRING_to_UTF8`.
 */
export function decodeString({ tag, content }: Pick<Asn1Element, 'tag' | 'content'>): string | undefined {
  if (ONE_BYTE_TAGS.includes(tag)) return bytesToLatin1(content);
  if (tag === Tag.BMP_STRING) return decodeWide(content, 2);
  if (tag === Tag.UNIVERSAL_STRING) return decodeWide(content, 4);
  if (tag !== Tag.UTF8_STRING) return undefined;
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(content);
  } catch {
    throw malformed('a UTF8String is not valid UTF-8');
  }
}

const utf16 = (text: string): Uint8Array =>
  Uint8Array.from({ length: 2 * text.length }, (_, at) => text.charCodeAt(at >> 1) >> (at & 1 ? 0 : 8));

/** The string types that can be written, from the narrowest: what each holds, and how it is encoded. */
const WRITERS: readonly (readonly [tag: number, holds: RegExp, encode: (text: string) => Uint8Array])[] = [
  [NUMERIC_STRING, /^[\d ]*$/, latin1ToBytes],
  [Tag.PRINTABLE_STRING, /^[A-Za-z\d '()+,\-./:=?]*$/, latin1ToBytes],
  [VISIBLE_STRING, /^[ -~]*$/, latin1ToBytes],
  [Tag.IA5_STRING, /^[^\u0080-\uffff]*$/, latin1ToBytes],
  [Tag.T61_STRING, /^[^\u0100-\uffff]*$/, latin1ToBytes],
  [Tag.BMP_STRING, /^[^\ud800-\udfff]*$/, utf16],
  [Tag.UTF8_STRING, /^\P{Cs}*$/u, (text) => new TextEncoder().encode(text)],
];

/**
 * Advanced: encodes text as the narrowest of the given string types that holds it. `what` names the text in the error
 * if none does. `ASN1_mbstring_copy`.
 */
export function encodeString(text: string, tags: readonly number[], what: string): Uint8Array {
  if (typeof text !== 'string') throw invalid(what, 'a string');
  // Some readers stop at a NUL, and so would see another name than the one that was signed.
  const writer = text.includes('\0')
    ? undefined
    : WRITERS.find(([tag, holds]) => tags.includes(tag) && holds.test(text));
  if (writer) return der.element(writer[0], writer[2](text));
  if (tags.includes(Tag.IA5_STRING)) throw invalid(what, 'ASCII, with no NUL. Write a domain name in its xn-- form');
  throw invalid(what, 'made of characters that its ASN.1 string type can hold');
}
