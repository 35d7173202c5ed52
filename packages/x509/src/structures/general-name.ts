import { type Asn1Reader, contextTag, decodeOid, der, encodeOid, Tag } from '@provender/asn1';
import { bytesToLatin1, encodeHex, quote } from '@provender/core/provider';
import { invalid, malformed } from './errors.js';
import { type Name, readName } from './name.js';
import { only, type Parser } from './parser.js';
import { decodeString, encodeString } from './strings.js';

/**
 * An alternative name: `GENERAL_NAME`. `value` is its text, unescaped, and `der` is the whole element. An IPv6 address
 * has all eight groups.
 */
export type GeneralName = { readonly der: Uint8Array } & (
  | { readonly type: 'dns' | 'email' | 'uri' | 'ip' | 'registeredId'; readonly value: string }
  | { readonly type: 'directory'; readonly value: string; readonly name: Name }
  | { readonly type: 'other'; readonly value: string | undefined; readonly oid: string }
  | { readonly type: 'x400' | 'ediParty'; readonly value: undefined }
);

const TEXT_NUMBERS = { email: 1, dns: 2, uri: 6 } as const;

/** Advanced: returns the 4 or 16 bytes of an IP address, or `undefined` if the text is not one: `a2i_IPADDRESS`. */
export function parseIpAddress(text: string): Uint8Array | undefined {
  if (/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) {
    const numbers = text.split('.').map(Number);
    return numbers.every((number) => number < 256) ? Uint8Array.from(numbers) : undefined;
  }
  if (text.length > 45 || !text.includes(':')) return undefined;
  const tailStart = text.lastIndexOf(':') + 1;
  const tail = parseIpAddress(text.slice(tailStart));
  const plain = tail ? text.slice(0, tailStart) + encodeHex(tail).replace(/^..../, '$&:') : text;
  const [left, right, extra] = plain.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const missing = 8 - left.length - (right?.length ?? 0);
  if (extra || (right ? missing < 1 : missing !== 0)) return undefined;
  const groups = [...left, ...Array<string>(missing).fill('0'), ...(right ?? [])];
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  return Uint8Array.from(groups.flatMap((group) => [Number.parseInt(group, 16) >> 8, Number.parseInt(group, 16)]));
}

/** A name constraint has a mask after the address. Bytes of any other length are shown as `#` and hexadecimal. */
function ipText(bytes: Uint8Array): string {
  const { length } = bytes;
  if (length === 4) return bytes.join('.');
  if (length === 16) {
    return Array.from({ length: 8 }, (_, at) => (bytes[2 * at] * 256 + bytes[2 * at + 1]).toString(16)).join(':');
  }
  if (length !== 8 && length !== 32) return `#${encodeHex(bytes)}`;
  return `${ipText(bytes.subarray(0, length / 2))}/${ipText(bytes.subarray(length / 2))}`;
}

/** Advanced: reads one alternative name from a cursor: RFC 5280, 4.2.1.6. */
export function readGeneralName(reader: Asn1Reader, parser: Parser): GeneralName {
  const element = reader.element();
  const { tag, content, encoding: der } = element;
  for (const type of ['email', 'dns', 'uri'] as const) {
    if (tag === contextTag(TEXT_NUMBERS[type], false)) return { type, value: bytesToLatin1(content), der };
  }
  if (tag === contextTag(7, false)) return { type: 'ip', value: ipText(content), der };
  if (tag === contextTag(8, false)) return { type: 'registeredId', value: decodeOid(content), der };
  if (tag === contextTag(3)) return { type: 'x400', value: undefined, der };
  if (tag === contextTag(5)) return { type: 'ediParty', value: undefined, der };
  if (tag === contextTag(4)) {
    const name = only(reader.inside(element), (inner) => readName(inner, parser));
    return { type: 'directory', value: name.text, name, der };
  }
  if (tag !== contextTag(0)) throw malformed('an alternative name is of no known type');
  return only(reader.inside(element), (fields) => {
    const oid = fields.oid();
    return { type: 'other', oid, value: decodeString(only(fields.explicit(0), (inner) => inner.element())), der };
  });
}

/** Advanced: encodes an alternative name that can be written as text. */
export function encodeGeneralName(type: 'dns' | 'email' | 'uri' | 'ip' | 'registeredId', value: string): Uint8Array {
  if (typeof value !== 'string') throw invalid('an alternative name', 'a string');
  if (type === 'registeredId') return der.element(contextTag(8, false), encodeOid(value));
  if (type === 'ip') {
    const address = parseIpAddress(value);
    if (!address) throw invalid(quote(value), 'an IPv4 or IPv6 address');
    return der.element(contextTag(7, false), address);
  }
  if (!Object.hasOwn(TEXT_NUMBERS, type))
    throw invalid("an alternative name's type", 'dns, ip, email, uri or registeredId');
  const encoded = encodeString(value, [Tag.IA5_STRING], `the name ${quote(value)}`);
  return encoded.fill(contextTag(TEXT_NUMBERS[type], false), 0, 1);
}
