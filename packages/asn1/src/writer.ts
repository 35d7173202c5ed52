import { bigintToBytes } from './bigint.js';
import { encodeOid } from './oid.js';
import { contextTag, Tag } from './tags.js';

/** An encoded element, or `undefined` for an optional field that is left out. */
type Field = Uint8Array | undefined;

function wrap(tag: number, parts: readonly Field[]): Uint8Array {
  let length = 0;
  for (const part of parts) length += part?.length ?? 0;
  const lengthOctets = length < 0x80 ? 0 : 4 - (Math.clz32(length) >> 3);
  const bytes = new Uint8Array(2 + lengthOctets + length);
  bytes[0] = tag;
  bytes[1] = lengthOctets ? 0x80 | lengthOctets : length;
  let at = 2;
  for (let shift = 8 * (lengthOctets - 1); shift >= 0; shift -= 8) bytes[at++] = length >>> shift;
  for (const part of parts) {
    if (!part) continue;
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Encodes an element with the given identifier octet, whose contents are the parts joined (`ASN1_put_object`). */
export const element = (tag: number, ...parts: Field[]): Uint8Array => wrap(tag, parts);

/** Encodes a SEQUENCE. */
export const sequence = (...fields: Field[]): Uint8Array => wrap(Tag.SEQUENCE, fields);

/** Encodes a SEQUENCE OF, for lists too long to pass as arguments. */
export const sequenceOf = (members: readonly Field[]): Uint8Array => wrap(Tag.SEQUENCE, members);

function compareEncodings(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, i) => byte !== b[i]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at] - b[at];
}

/** Encodes a SET OF, sorted as X.690, 11.6 requires. */
export const set = (...members: Field[]): Uint8Array =>
  wrap(Tag.SET, members.filter((member) => member !== undefined).sort(compareEncodings));

/** Encodes a constructed `[number]`. */
export const explicit = (number: number, ...fields: Field[]): Uint8Array => wrap(contextTag(number), fields);

/** Encodes an INTEGER, in two's complement. */
export function integer(value: bigint | number): Uint8Array {
  const big = BigInt(value);
  const magnitude = bigintToBytes(big < 0n ? ~big : big);
  const sign = magnitude[0] & 0x80 ? Uint8Array.of(big < 0n ? 0xff : 0) : undefined;
  const bytes = wrap(Tag.INTEGER, [sign, big < 0n ? magnitude.map((byte) => ~byte) : magnitude]);
  magnitude.fill(0);
  return bytes;
}

/** Encodes a BOOLEAN. */
export const boolean = (value: boolean): Uint8Array => Uint8Array.of(Tag.BOOLEAN, 1, value ? 0xff : 0);

/** Encodes a NULL. */
export const nullValue = (): Uint8Array => Uint8Array.of(Tag.NULL, 0);

/** Encodes an OBJECT IDENTIFIER, from dotted form. */
export const oid = (dotted: string): Uint8Array => wrap(Tag.OID, [encodeOid(dotted)]);

/** Encodes an OCTET STRING. */
export const octetString = (bytes: Uint8Array): Uint8Array => wrap(Tag.OCTET_STRING, [bytes]);

/** Encodes a BIT STRING of whole bytes. */
export const bitString = (bytes: Uint8Array): Uint8Array => wrap(Tag.BIT_STRING, [Uint8Array.of(0), bytes]);
