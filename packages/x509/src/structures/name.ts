import { type Asn1Reader, der, isOid, Tag } from '@provender/asn1';
import { encodeHex, quote } from '@provender/core/provider';
import { invalid, malformed } from './errors.js';
import { only, type Parser } from './parser.js';
import { decodeString, encodeString } from './strings.js';

/** One attribute of a name, such as its common name: `X509_NAME_ENTRY`. */
export interface NameAttribute {
  readonly oid: string;
  /** OpenSSL's short name, such as `CN`, or else the OID. */
  readonly type: string;
  /** The text, unescaped, or `undefined` if the value is not a string. It may hold control characters. */
  readonly value: string | undefined;
  /** The DER of the value. */
  readonly der: Uint8Array;
}

/** A subject or an issuer: `X509_NAME`. */
export interface Name {
  /** The name as RFC 4514 writes it, last part first, with control characters escaped: `CN=example.com,O=Example`. */
  readonly text: string;
  /** The last common name, unescaped. */
  readonly commonName: string | undefined;
  /** The relative distinguished names in the order of the file. Nearly all have one attribute. */
  readonly rdns: readonly (readonly NameAttribute[])[];
  readonly der: Uint8Array;
}

/** Advanced: what is known of a type of attribute. */
export interface AttributeType {
  readonly oid: string;
  readonly shortName: string;
  readonly longName: string;
  /** The fewest and the most characters of a value. */
  readonly min: number;
  readonly max: number;
  /** The only string type that it may have, or `undefined` if it is a DirectoryString. */
  readonly tag: number | undefined;
}

/** The bytes of a value that are charged to no limit. */
const USUAL_VALUE_LENGTH = 32;

type Row = readonly [oid: string, names: string, min?: number, max?: number, tag?: number];

/** The bounds and string types are those of RFC 5280, appendix A.1, where OpenSSL enforces them. */
const ROWS: readonly Row[] = [
  ['2.5.4.3', 'CN commonName', 1, 64],
  ['2.5.4.4', 'SN surname', 1, 32_768],
  ['2.5.4.5', 'serialNumber', 1, 64, 0x13],
  ['2.5.4.6', 'C countryName', 2, 2, 0x13],
  ['2.5.4.7', 'L localityName', 1, 128],
  ['2.5.4.8', 'ST stateOrProvinceName', 1, 128],
  ['2.5.4.9', 'street streetAddress'],
  ['2.5.4.10', 'O organizationName', 1, 64],
  ['2.5.4.11', 'OU organizationalUnitName', 1, 64],
  ['2.5.4.12', 'title'],
  ['2.5.4.13', 'description'],
  ['2.5.4.15', 'businessCategory'],
  ['2.5.4.17', 'postalCode'],
  ['2.5.4.41', 'name', 1, 32_768],
  ['2.5.4.42', 'GN givenName', 1, 32_768],
  ['2.5.4.43', 'initials', 1, 32_768],
  ['2.5.4.44', 'generationQualifier'],
  ['2.5.4.46', 'dnQualifier', 0, Infinity, 0x13],
  ['2.5.4.65', 'pseudonym'],
  ['2.5.4.97', 'organizationIdentifier'],
  ['2.5.4.98', 'c3 countryCode3c', 3, 3, 0x13],
  ['2.5.4.99', 'n3 countryCode3n', 3, 3, 0x12],
  ['0.9.2342.19200300.100.1.1', 'UID userId'],
  ['0.9.2342.19200300.100.1.3', 'mail rfc822Mailbox', 1, 256, 0x16],
  ['0.9.2342.19200300.100.1.25', 'DC domainComponent', 1, Infinity, 0x16],
  ['0.9.2342.19200300.100.1.44', 'uid uniqueIdentifier'],
  ['1.2.643.3.131.1.1', 'INN', 1, 12, 0x12],
  ['1.2.643.100.1', 'OGRN', 1, 13, 0x12],
  ['1.2.643.100.3', 'SNILS', 1, 11, 0x12],
  ['1.2.840.113549.1.9.1', 'emailAddress', 1, 128, 0x16],
  ['1.2.840.113549.1.9.2', 'unstructuredName', 1],
  ['1.2.840.113549.1.9.7', 'challengePassword', 1],
  ['1.2.840.113549.1.9.8', 'unstructuredAddress', 1],
  ['1.3.6.1.4.1.311.60.2.1.1', 'jurisdictionL jurisdictionLocalityName'],
  ['1.3.6.1.4.1.311.60.2.1.2', 'jurisdictionST jurisdictionStateOrProvinceName'],
  ['1.3.6.1.4.1.311.60.2.1.3', 'jurisdictionC jurisdictionCountryName', 2, 2, 0x13],
];

/** Advanced: returns the type of attribute that has this short name, long name or OID, or `undefined`. */
export function findAttributeType(name: string): AttributeType | undefined {
  const row = ROWS.find(([oid]) => oid === name) ?? ROWS.find(([, names]) => names.split(' ').includes(name));
  if (!row) return undefined;
  const [oid, names, min = 0, max = Infinity, tag] = row;
  const [shortName, longName = shortName] = names.split(' ');
  return { oid, shortName, longName, min, max, tag };
}

/**
 * Advanced: encodes the value of an attribute, and throws if it does not fit the type. A DirectoryString gets the
 * narrowest of `tags`, by default UTF8String. `ASN1_STRING_set_by_NID`.
 */
export function encodeAttributeValue(
  type: string,
  text: string,
  tags: readonly number[] = [Tag.UTF8_STRING],
): Uint8Array {
  const { min = 0, max = Infinity, tag, shortName = type } = findAttributeType(type) ?? {};
  const value = encodeString(text, tag === undefined ? tags : [tag], shortName);
  const { length } = [...text];
  if (length >= min && length <= max) return value;
  const range = min === max ? min : length < min ? `at least ${min}` : `at most ${max}`;
  throw invalid(shortName, `${range} characters long, not ${length}`);
}

/** Advanced: encodes one AttributeTypeAndValue. The type is a short name, a long name or an OID. */
export function encodeNameAttribute(type: string, text: string, tags?: readonly number[]): Uint8Array {
  const oid = isOid(type) ? type : findAttributeType(type)?.oid;
  if (oid === undefined)
    throw invalid(`the name's part ${quote(type)}`, 'one such as CN, O, OU, L, ST or C, or an OID');
  return der.sequence(der.oid(oid), encodeAttributeValue(oid, text, tags));
}

/** RFC 4514, 2.4. Characters that control or reorder a display are escaped too. */
function attributeText({ type, value, der }: NameAttribute): string {
  if (value === undefined) return `${type}=#${encodeHex(der)}`;
  const escaped = value
    .replace(/["+,;<>\\]|^[ #]| $/g, '\\$&')
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, (run) => encodeHex(new TextEncoder().encode(run)).replace(/../g, '\\$&'));
  return `${type}=${escaped}`;
}

/** Advanced: reads the attributes of one relative distinguished name, from a cursor inside its SET. */
export function readRdn(members: Asn1Reader, parser: Parser): NameAttribute[] {
  if (members.done) throw malformed('a part of a name is empty');
  return parser.list(members, () =>
    only(members.sequence(), (pair) => {
      const [oid, value] = [pair.oid(), pair.element()];
      // Decoding and escaping cost far more for each byte than parsing does.
      parser.charge(Math.max(0, value.length - USUAL_VALUE_LENGTH) / 2);
      return { oid, type: findAttributeType(oid)?.shortName ?? oid, value: decodeString(value), der: value.encoding };
    }),
  );
}

/** Advanced: reads a name from a cursor: `d2i_X509_NAME`. */
export function readName(reader: Asn1Reader, parser: Parser): Name {
  const element = reader.element(Tag.SEQUENCE);
  const rdns = parser.list(reader.inside(element), (parts) => readRdn(parts.set(), parser));
  const parts = rdns.map((rdn) => rdn.map(attributeText).reverse().join('+'));
  const commonName = rdns.flat().findLast(({ type }) => type === 'CN')?.value;
  return { text: parts.reverse().join(','), commonName, rdns, der: element.encoding };
}
