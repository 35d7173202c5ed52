/** Identifier octets of the universal types (X.680, table 1), as `V_ASN1_*` with the constructed bit where it is fixed. */
export const Tag = {
  BOOLEAN: 0x01,
  INTEGER: 0x02,
  BIT_STRING: 0x03,
  OCTET_STRING: 0x04,
  NULL: 0x05,
  OID: 0x06,
  ENUMERATED: 0x0a,
  UTF8_STRING: 0x0c,
  PRINTABLE_STRING: 0x13,
  T61_STRING: 0x14,
  IA5_STRING: 0x16,
  UTC_TIME: 0x17,
  GENERALIZED_TIME: 0x18,
  UNIVERSAL_STRING: 0x1c,
  BMP_STRING: 0x1e,
  SEQUENCE: 0x30,
  SET: 0x31,
} as const;

/** The bit of an identifier octet that says that elements are inside: X.690, 8.1.2.5. */
export const CONSTRUCTED = 0x20;

/** The identifier octet of `[number]`, up to 30: constructed, as every explicit tag is, unless told otherwise. */
export function contextTag(number: number, constructed = true): number {
  return 0x80 | (constructed ? CONSTRUCTED : 0) | number;
}

/** An identifier octet in words, for a message. */
export function describeTag(tag: number): string {
  if ((tag & 0xc0) === 0x80) return `[${tag & 0x1f}]`;
  const known = Object.entries(Tag).find(([, value]) => value === tag);
  return known ? known[0].replace('_', ' ') : `tag 0x${tag.toString(16).padStart(2, '0')}`;
}
