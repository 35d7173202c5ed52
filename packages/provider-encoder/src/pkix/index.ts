import { type Asn1Options, type Asn1Reader, readAsn1, Tag } from '@provender/asn1';
import {
  type AlgorithmDefinition,
  type DataObject,
  type DecodeSession,
  defineDecoder,
  encodeHex,
  type Found,
  ProvenderError,
} from '@provender/core/provider';
import { signedStructureOf } from '../der/certificate.js';
import { containerOf, shapeOf } from '../der/shape.js';

const SIGNED_DATA = '1.2.840.113549.1.7.2';

const rulesOf = ({ libctx }: DecodeSession): Asn1Options => ({ ber: true, maxDepth: libctx.limits.asn1Depth });

function namesOf(certificate: Uint8Array, rules: Asn1Options): { issuer: string; subject: string } {
  const body = readAsn1(certificate, rules).sequence().sequence();
  body.optionalExplicit(0);
  const [, , issuer, , subject] = Array.from({ length: 5 }, () => body.element().encoding);
  return { issuer: encodeHex(issuer), subject: encodeHex(subject) };
}

/** The certificates are a set, in any order. The first that issued none of the others is the subject's, and goes first. */
function subjectFirst(certificates: Uint8Array[], rules: Asn1Options): Uint8Array[] {
  const names = certificates.map((certificate) => namesOf(certificate, rules));
  const issuers = new Set(names.filter(({ issuer, subject }) => issuer !== subject).map(({ issuer }) => issuer));
  const isLeaf = ({ subject }: (typeof names)[number]): boolean => !issuers.has(subject);
  const issued = names.findIndex((each) => isLeaf(each) && each.issuer !== each.subject);
  return [...certificates.splice(Math.max(issued, 0), 1), ...certificates];
}

/** Returns the members of a set that are of the usual kind. The others, such as attribute certificates, have a tag. */
function membersOf(set: Asn1Reader | undefined, kind: 'certificate' | 'crl', session: DecodeSession): Uint8Array[] {
  const members: Uint8Array[] = [];
  while (set && !set.done) {
    session.spend('keyWork', 1 / 64);
    const { tag, encoding } = set.element();
    if (tag !== Tag.SEQUENCE) continue;
    if (signedStructureOf(encoding)?.kind !== kind) throw malformedMember(kind);
    members.push(encoding);
  }
  return members;
}

function malformedMember(kind: string): ProvenderError {
  return new ProvenderError('ERR_FORMAT_INVALID', `the PKCS#7 file has a malformed ${kind}. Export it again.`);
}

/** RFC 5652, 5.1. A message of another type holds no certificates. */
function readSignedData({ data, structure }: DataObject, session: DecodeSession): Found {
  if (!structure && containerOf(shapeOf(data)) !== 'PKCS7') return undefined;
  const rules = rulesOf(session);
  const info = readAsn1(data, rules).sequence();
  if (info.oid() !== SIGNED_DATA) return [];
  const fields = info.explicit(0).sequence();
  for (const tag of [Tag.INTEGER, Tag.SET, Tag.SEQUENCE]) fields.element(tag);
  const certificates = membersOf(fields.optionalExplicit(0), 'certificate', session);
  const crls = membersOf(fields.optionalExplicit(1), 'crl', session);
  return [
    ...subjectFirst(certificates, rules).map((each) => ({ kind: 'certificate' as const, data: each })),
    ...crls.map((each) => ({ kind: 'crl' as const, data: each })),
  ];
}

/** RFC 2986, 4: a version, a name, a key and attributes, which some writers leave out. */
function isRequest(data: Uint8Array, session: DecodeSession): boolean {
  if (shapeOf(data) !== '303003') return false;
  return /^023030(a0)?$/.test(shapeOf(readAsn1(data, rulesOf(session)).element().content) ?? '');
}

/**
 * The decoders of the certificates and CRLs in a PKCS#7 or CMS file (.p7b), and of the public key of a certificate
 * request. No signature is verified. They need the steps of `@provender/provider-encoder/der`.
 */
export const pkixSteps: readonly AlgorithmDefinition[] = [
  defineDecoder({
    names: ['DER'],
    input: 'DER',
    structure: 'PKCS7',
    structureAliases: ['CMS'],
    decode: readSignedData,
  }),
  defineDecoder({
    names: ['DER'],
    input: 'DER',
    structure: 'CERTIFICATE REQUEST',
    structureAliases: ['NEW CERTIFICATE REQUEST', 'CertificationRequest'],
    // Core opens the format "request" only if the input holds no other key and no certificate.
    decode: ({ data, structure }, session) =>
      structure || isRequest(data, session) ? { kind: 'data', format: 'request', data } : undefined,
  }),
  defineDecoder({
    names: ['DER'],
    input: 'request',
    decode({ data, format }, session) {
      if (!format) return undefined;
      const body = readAsn1(data, rulesOf(session)).sequence().sequence();
      for (const tag of [Tag.INTEGER, Tag.SEQUENCE]) body.element(tag);
      return { kind: 'data', data: body.element(Tag.SEQUENCE).encoding, structure: 'SubjectPublicKeyInfo' };
    },
  }),
];
