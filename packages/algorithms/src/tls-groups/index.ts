import { findCurve } from '@provender/asn1';
import type { ParamValues } from '@provender/core';

/** Versions as they are on the wire. A highest version of 0 sets no bound, and -1 rules the protocol out. */
function versions(minTls: number, maxTls: number, minDtls: number, maxDtls: number): ParamValues {
  return { 'tls-min-tls': minTls, 'tls-max-tls': maxTls, 'tls-min-dtls': minDtls, 'tls-max-dtls': maxDtls };
}

const ANY = versions(0x0301, 0, 0xfeff, 0);
const UP_TO_1_2 = versions(0x0301, 0x0303, 0xfeff, 0xfefd);
const FROM_1_3 = versions(0x0304, 0, -1, -1);

/** A name and a number from IANA's TLS Supported Groups, and the group's bits of security. */
type Row = readonly [name: string, id: number, securityBits: number];

function group([name, id, securityBits]: Row, keyType: string, internalName: string, range: ParamValues): ParamValues {
  return {
    'tls-group-name': name,
    'tls-group-name-internal': internalName,
    'tls-group-alg': keyType,
    'tls-group-id': id,
    'tls-group-sec-bits': securityBits,
    ...range,
    'tls-group-is-kem': 0,
  };
}

/** A curve is listed again under its NIST name. */
function curve(row: Row, range: ParamValues): ParamValues[] {
  const { name = '', nist } = findCurve(row[0].replace('tls13', '')) ?? {};
  const listed = group(row, 'EC', name, range);
  return nist ? [listed, { ...listed, 'tls-group-name': nist }] : [listed];
}

const montgomery = (row: Row): ParamValues => group(row, row[0].toUpperCase(), row[0].toUpperCase(), ANY);
const finiteField = (row: Row): ParamValues => group(row, 'DH', row[0], FROM_1_3);
const kem = (row: Row, keyType = row[0]): ParamValues => ({
  ...group(row, keyType, '', FROM_1_3),
  'tls-group-is-kem': 1,
});

/** RFC 4492, 5.1.1. */
const BINARY_ROWS: readonly Row[] = [
  ['sect163k1', 1, 80],
  ['sect163r1', 2, 80],
  ['sect163r2', 3, 80],
  ['sect193r1', 4, 80],
  ['sect193r2', 5, 80],
  ['sect233k1', 6, 112],
  ['sect233r1', 7, 112],
  ['sect239k1', 8, 112],
  ['sect283k1', 9, 128],
  ['sect283r1', 10, 128],
  ['sect409k1', 11, 192],
  ['sect409r1', 12, 192],
  ['sect571k1', 13, 256],
  ['sect571r1', 14, 256],
];

/** Returns the entries of the capability TLS-GROUP that a provider with binary curves adds to `tlsGroups`. */
export function binaryTlsGroups(): ParamValues[] {
  return BINARY_ROWS.flatMap((row) => curve(row, UP_TO_1_2));
}

/** Returns the capability TLS-GROUP of provider-base(7), in the order of OpenSSL's default provider, without binary curves. */
export function tlsGroups(): ParamValues[] {
  return [
    kem(['X25519MLKEM768', 0x11ec, 192]),
    montgomery(['x25519', 29, 128]),
    montgomery(['x448', 30, 224]),
    curve(['secp256r1', 23, 128], ANY),
    curve(['secp384r1', 24, 192], ANY),
    curve(['secp521r1', 25, 256], ANY),
    finiteField(['ffdhe2048', 256, 112]),
    finiteField(['ffdhe3072', 257, 128]),
    kem(['MLKEM512', 512, 128], 'ML-KEM-512'),
    kem(['MLKEM768', 513, 192], 'ML-KEM-768'),
    kem(['MLKEM1024', 514, 256], 'ML-KEM-1024'),
    curve(['brainpoolP256r1', 26, 128], UP_TO_1_2),
    curve(['brainpoolP384r1', 27, 192], UP_TO_1_2),
    curve(['brainpoolP512r1', 28, 256], UP_TO_1_2),
    curve(['brainpoolP256r1tls13', 31, 128], FROM_1_3),
    curve(['brainpoolP384r1tls13', 32, 192], FROM_1_3),
    curve(['brainpoolP512r1tls13', 33, 256], FROM_1_3),
    kem(['SecP256r1MLKEM768', 0x11eb, 192]),
    kem(['SecP384r1MLKEM1024', 0x11ed, 256]),
    finiteField(['ffdhe4096', 258, 128]),
    finiteField(['ffdhe6144', 259, 128]),
    finiteField(['ffdhe8192', 260, 192]),
    curve(['secp160k1', 15, 80], UP_TO_1_2),
    curve(['secp160r1', 16, 80], UP_TO_1_2),
    curve(['secp160r2', 17, 80], UP_TO_1_2),
    curve(['secp192k1', 18, 80], UP_TO_1_2),
    curve(['secp192r1', 19, 80], UP_TO_1_2),
    curve(['secp224k1', 20, 112], UP_TO_1_2),
    curve(['secp224r1', 21, 112], UP_TO_1_2),
    curve(['secp256k1', 22, 128], UP_TO_1_2),
  ].flat();
}
