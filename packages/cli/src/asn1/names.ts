import { type Asn1Element, type Asn1Reader, readSequence, Tag } from '@provender/asn1';
import { hex } from '../io/text.js';
import { nameOfObject } from './objects.js';

const SHORT_NAMES = new Map(
  Object.entries({
    commonName: 'CN',
    countryName: 'C',
    localityName: 'L',
    stateOrProvinceName: 'ST',
    streetAddress: 'street',
    organizationName: 'O',
    organizationalUnitName: 'OU',
    givenName: 'GN',
    surname: 'SN',
    userId: 'UID',
    domainComponent: 'DC',
    jurisdictionLocalityName: 'jurisdictionL',
    jurisdictionStateOrProvinceName: 'jurisdictionST',
    jurisdictionCountryName: 'jurisdictionC',
  }),
);

/** Decodes an ASN.1 string of any type. */
export function decodeString({ tag, content }: Asn1Element): string {
  if (tag === Tag.BMP_STRING)
    return Buffer.from(content.subarray(0, content.length & ~1))
      .swap16()
      .toString('utf16le');
  return Buffer.from(content).toString(tag === Tag.UTF8_STRING ? 'utf8' : 'latin1');
}

/** Escapes a string to printable ASCII: `ASN1_STRFLGS_RFC2253` with `ASN1_STRFLGS_ESC_QUOTE`. */
function escaped(value: Asn1Element): string {
  if (value.constructed) return `#${hex(value.encoding).toUpperCase()}`;
  const text = decodeString(value);
  const safe = text
    .replace(/["\\]/g, '\\$&')
    .replace(/[^ -~]+/g, (run) => `\\${hex(Buffer.from(run), '\\').toUpperCase()}`);
  return /[,+<>;]|^[# ]| $/.test(text) ? `"${safe}"` : safe;
}

/** Formats a distinguished name on one line: `XN_FLAG_ONELINE`. */
function nameText(name: Asn1Reader, names: ReadonlyMap<string, string>): string {
  const parts: string[] = [];
  while (!name.done) {
    const members: string[] = [];
    for (const set = name.set(); !set.done; ) {
      const pair = set.sequence();
      const type = nameOfObject(names, pair.oid());
      members.push(`${SHORT_NAMES.get(type) ?? type} = ${escaped(pair.element())}`);
    }
    parts.push(members.join(' + '));
  }
  return parts.join(', ');
}

/** Returns the subject and issuer of a certificate as text: RFC 5280, 4.1. */
export function certificateNames(
  certificate: Uint8Array,
  names: ReadonlyMap<string, string>,
): { subject: string; issuer: string } {
  const fields = readSequence(certificate, { ber: true }).sequence();
  fields.optionalExplicit(0);
  fields.element(Tag.INTEGER);
  fields.sequence();
  const issuer = nameText(fields.sequence(), names);
  fields.sequence();
  return { subject: nameText(fields.sequence(), names), issuer };
}
