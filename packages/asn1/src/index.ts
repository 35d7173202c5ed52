export { decodeBase64, decodeBase64Url, encodeBase64Lines, encodeBase64Url } from './base64.js';
export { bigintToBytes, bitLength, bytesToBigint } from './bigint.js';
export { findCurve, type NamedCurve, namedCurves } from './curves.js';
export type { Asn1Header } from './header.js';
export { decodeOid, encodeOid, isOid } from './oid.js';
export { type PemBlock, type PemOptions, pemBlocks, readPem, writePem } from './pem.js';
export { type Asn1Element, type Asn1Options, type Asn1Reader, readAsn1, readSequence } from './reader.js';
export { signatureFromDer, signatureToDer } from './signature.js';
export { contextTag, Tag } from './tags.js';
/** The DER writer: each function returns one encoded element, and they nest. */
export * as der from './writer.js';
