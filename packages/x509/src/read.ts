import { type Asn1Reader, Tag, writePem } from '@provender/asn1';
import type { LibCtx } from '@provender/core';
import {
  type CertificateFields,
  decodeCertificate,
  decodeRequest,
  findAll,
  findFirst,
  PEM_LABELS,
  type RequestFields,
} from './structures/decode.js';
import { malformed } from './structures/errors.js';
import {
  type BasicConstraints,
  type ExtendedKeyUsage,
  ExtensionOid,
  findExtension,
  type KeyUsage,
  keyUsages,
  PurposeOid,
  readAuthorityKeyId,
  readBasicConstraints,
  readNamedBits,
} from './structures/extension.js';
import { type GeneralName, readGeneralName } from './structures/general-name.js';
import { Parser } from './structures/parser.js';

/** The usual extensions, decoded. Each is `undefined` if the extension is absent. */
export interface DecodedExtensions {
  readonly altNames: readonly GeneralName[] | undefined;
  readonly basicConstraints: BasicConstraints | undefined;
  readonly keyUsage: readonly KeyUsage[] | undefined;
  readonly extendedKeyUsage: readonly ExtendedKeyUsage[] | undefined;
  readonly subjectKeyId: Uint8Array | undefined;
  readonly authorityKeyId: Uint8Array | undefined;
}

/** A certificate as plain data: `X509`. That it could be read says nothing of whether to trust it. */
export interface Certificate extends CertificateFields, DecodedExtensions {
  readonly pem: string;
}

/** A PKCS#10 request as plain data: `X509_REQ`. All that it says is only the sender's claim. */
export interface CertificateRequest extends RequestFields, DecodedExtensions {
  readonly pem: string;
}

function readPurpose(reader: Asn1Reader): ExtendedKeyUsage {
  const oid = reader.oid();
  return Object.entries(PurposeOid).find(([, known]) => known === oid)?.[0] ?? oid;
}

/** Adds the PEM and the usual extensions. A broken one throws, since its absence would mean that all is allowed. */
export function complete<Fields extends CertificateFields | RequestFields>(
  fields: Fields,
  parser: Parser,
): Fields & DecodedExtensions & { pem: string } {
  const { extensions, kind, der } = fields;
  if (new Set(extensions.map(({ oid }) => oid)).size < extensions.length) throw malformed('it has an extension twice');
  function decoded<T>(oid: string, read: (reader: Asn1Reader) => T): T | undefined {
    const value = findExtension(extensions, oid);
    return value && parser.whole(value, read);
  }
  const usual: DecodedExtensions = {
    altNames: decoded(ExtensionOid.subjectAltName, (reader) =>
      parser.list(reader.sequence(), (names) => readGeneralName(names, parser)),
    ),
    basicConstraints: decoded(ExtensionOid.basicConstraints, readBasicConstraints),
    keyUsage: decoded(ExtensionOid.keyUsage, (reader) => readNamedBits(reader, keyUsages)),
    extendedKeyUsage: decoded(ExtensionOid.extendedKeyUsage, (reader) => parser.list(reader.sequence(), readPurpose)),
    subjectKeyId: decoded(ExtensionOid.subjectKeyIdentifier, (reader) => reader.element(Tag.OCTET_STRING).content),
    authorityKeyId: decoded(ExtensionOid.authorityKeyIdentifier, (reader) => readAuthorityKeyId(reader, parser).keyId),
  };
  return Object.assign(fields, usual, { pem: writePem(PEM_LABELS[kind][0], der) });
}

/**
 * Reads the first certificate in PEM text, or the one in DER. It checks neither the signature nor the dates.
 * `PEM_read_bio_X509`, `d2i_X509`.
 *
 * @example
 * ```js
 * import { createCertificate, readCertificate } from '@provender/x509';
 * import { createLibCtx, Key } from 'provender';
 *
 * const libctx = createLibCtx();
 * const { pem } = createCertificate(Key.generate(libctx, 'ED25519'), { subject: { O: 'Example', CN: 'example.com' } });
 * readCertificate(libctx, pem).subject.text; // => 'CN=example.com,O=Example'
 * ```
 */
export function readCertificate(libctx: LibCtx, input: string | Uint8Array): Certificate {
  const parser = new Parser(libctx);
  return complete(decodeCertificate(findFirst(input, 'certificate', parser).der, parser), parser);
}

/**
 * Reads every certificate of a chain or bundle, in order, and skips other PEM blocks. It throws if there is none, or if
 * one is broken. `PEM_X509_INFO_read_bio`.
 */
export function readCertificates(libctx: LibCtx, input: string | Uint8Array): Certificate[] {
  const parser = new Parser(libctx);
  const found = [...findAll(input, parser)].filter(({ kind }) => kind === 'certificate');
  if (found.length === 0) findFirst(input, 'certificate', parser);
  return found.map(({ der }) => complete(decodeCertificate(der, parser), parser));
}

/**
 * Reads the first request in PEM text, or the one in DER. It does not check the signature: call `verifySignature`.
 * `PEM_read_bio_X509_REQ`, `d2i_X509_REQ`.
 */
export function readRequest(libctx: LibCtx, input: string | Uint8Array): CertificateRequest {
  const parser = new Parser(libctx);
  return complete(decodeRequest(findFirst(input, 'request', parser).der, parser), parser);
}
