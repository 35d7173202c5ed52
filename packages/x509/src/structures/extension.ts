import { type Asn1Reader, contextTag, der, Tag } from '@provender/asn1';
import { requireBytes } from '@provender/core/provider';
import { invalid, malformed } from './errors.js';
import { type GeneralName, readGeneralName } from './general-name.js';
import { only, type Parser } from './parser.js';

/** An extension, not decoded: `X509_EXTENSION`. */
export interface Extension {
  readonly oid: string;
  readonly critical: boolean;
  /** The DER that its OCTET STRING holds. */
  readonly value: Uint8Array;
}

/** Whether a certificate is a CA's, and how many other CAs may follow it in a chain: RFC 5280, 4.2.1.9. */
export interface BasicConstraints {
  readonly ca: boolean;
  readonly pathLength: number | undefined;
}

/** Advanced: how a certificate names the key that signed it: RFC 5280, 4.2.1.1. */
export interface AuthorityKeyId {
  readonly keyId: Uint8Array | undefined;
  readonly issuer: readonly GeneralName[] | undefined;
  /** The contents of the INTEGER. */
  readonly serialNumber: Uint8Array | undefined;
}

/** Advanced: the OIDs of the extensions that this package decodes. */
export const ExtensionOid = {
  subjectKeyIdentifier: '2.5.29.14',
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  authorityKeyIdentifier: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
} as const;

/** Advanced: the uses of a key, in the order of their bits: RFC 5280, 4.2.1.3. */
export const keyUsages = [
  'digitalSignature',
  'nonRepudiation',
  'keyEncipherment',
  'dataEncipherment',
  'keyAgreement',
  'keyCertSign',
  'cRLSign',
  'encipherOnly',
  'decipherOnly',
] as const;

/** A use of a key: RFC 5280, 4.2.1.3. */
export type KeyUsage = (typeof keyUsages)[number];

/** Advanced: the OIDs of the purposes of RFC 5280, 4.2.1.12, by OpenSSL's names. */
export const PurposeOid = {
  serverAuth: '1.3.6.1.5.5.7.3.1',
  clientAuth: '1.3.6.1.5.5.7.3.2',
  codeSigning: '1.3.6.1.5.5.7.3.3',
  emailProtection: '1.3.6.1.5.5.7.3.4',
  timeStamping: '1.3.6.1.5.5.7.3.8',
  OCSPSigning: '1.3.6.1.5.5.7.3.9',
  anyExtendedKeyUsage: '2.5.29.37.0',
} as const;

/** A purpose of a certificate, by its name or else by its OID: RFC 5280, 4.2.1.12. */
export type ExtendedKeyUsage = keyof typeof PurposeOid | (string & Record<never, never>);

/** Advanced: returns the value of the first extension with this OID, or `undefined`. */
export function findExtension(extensions: readonly Extension[], oid: string): Uint8Array | undefined {
  return extensions.find((extension) => extension.oid === oid)?.value;
}

export function readExtensions(reader: Asn1Reader, parser: Parser): Extension[] {
  return parser.list(reader.sequence(), (list) =>
    only(list.sequence(), (fields) => ({
      oid: fields.oid(),
      critical: fields.peek() === Tag.BOOLEAN && fields.boolean(),
      value: fields.element(Tag.OCTET_STRING).content,
    })),
  );
}

/** Returns `undefined` if there are none, since the list may not be empty. */
export function encodeExtensions(extensions: readonly Extension[]): Uint8Array | undefined {
  if (extensions.length === 0) return undefined;
  const seen = new Set<string>();
  return der.sequenceOf(
    extensions.map(({ oid, critical, value }) => {
      // RFC 5280, 4.2. Readers disagree on which of two counts.
      if (seen.has(oid)) throw invalid(`the extension ${oid}`, 'given only once');
      seen.add(oid);
      const contents = der.octetString(requireBytes(value, "an extension's value"));
      return der.sequence(der.oid(oid), critical ? der.boolean(true) : undefined, contents);
    }),
  );
}

/** Advanced: reads a BIT STRING of named bits, and returns the names of those that are set. */
export function readNamedBits<T>(reader: Asn1Reader, names: readonly T[], tag: number = Tag.BIT_STRING): T[] {
  const { content } = reader.element(tag);
  if (!(content[0] < 8)) throw malformed('a list of bits has no valid length');
  const count = 8 * (content.length - 1) - content[0];
  return names.filter((_, bit) => bit < count && content[1 + (bit >> 3)] & (0x80 >> (bit & 7)));
}

/** Advanced: encodes a BIT STRING with these bits set. It ends at the last of them: X.690, 11.2.2. */
export function encodeNamedBits(bits: readonly number[], tag: number = Tag.BIT_STRING): Uint8Array {
  const last = bits.reduce((most, bit) => Math.max(most, bit), -1);
  const content = new Uint8Array(2 + (last >> 3)).fill(7 - (last & 7), 0, 1);
  for (const bit of bits) content[1 + (bit >> 3)] |= 0x80 >> (bit & 7);
  return der.element(tag, content);
}

/** Advanced: reads the value of the extension basicConstraints. */
export function readBasicConstraints(reader: Asn1Reader): BasicConstraints {
  return only(reader.sequence(), (fields) => ({
    ca: fields.peek() === Tag.BOOLEAN && fields.boolean(),
    pathLength: fields.done ? undefined : fields.number(),
  }));
}

/** Advanced: encodes the value of the extension basicConstraints. */
export function encodeBasicConstraints({ ca, pathLength }: BasicConstraints): Uint8Array {
  return der.sequence(
    ca ? der.boolean(true) : undefined,
    pathLength === undefined ? undefined : der.integer(pathLength),
  );
}

/** Advanced: reads the value of the extension authorityKeyIdentifier. */
export function readAuthorityKeyId(reader: Asn1Reader, parser: Parser): AuthorityKeyId {
  return only(reader.sequence(), (fields) => {
    const bytes = (number: number) =>
      fields.peek() === contextTag(number, false) ? fields.element().content : undefined;
    const keyId = bytes(0);
    const names = fields.optionalExplicit(1);
    return { keyId, issuer: names && parser.list(names, () => readGeneralName(names, parser)), serialNumber: bytes(2) };
  });
}
