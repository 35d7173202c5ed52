import { isOid } from '@provender/asn1';
import { type Cipher, type Digest, ProvenderError } from '@provender/core';

/** RFC 8018, A.4. */
export const PBES2 = '1.2.840.113549.1.5.13';
/** RFC 8018, A.2. */
export const PBKDF2 = '1.2.840.113549.1.5.12';
/** RFC 7914, 7. */
export const SCRYPT = '1.3.6.1.4.1.11591.4.11';
/** RFC 8018, B.2.3. */
export const RC2_CBC = '1.2.840.113549.3.2';

/** A scheme whose identifier fixes its KDF, digest and cipher. */
export interface FixedScheme {
  readonly oid: string;
  /** OpenSSL's short name, then its long one. */
  readonly names: readonly [string, string];
  readonly kdf: 'PBKDF1' | 'PKCS12KDF';
  readonly digest: string;
  readonly cipher: string;
}

function pbes1(arc: number, digest: string, cipher: 'DES' | 'RC2-64'): FixedScheme {
  const names = [`PBE-${digest}-${cipher}`, `pbeWith${digest}And${cipher.slice(0, 3)}-CBC`] as const;
  return { oid: `1.2.840.113549.1.5.${arc}`, names, kdf: 'PBKDF1', digest, cipher: `${cipher}-CBC` };
}

function pkcs12Pbe(arc: number, short: string, long: string, cipher: string): FixedScheme {
  const names = [`PBE-SHA1-${short}`, `pbeWithSHA1And${long}`] as const;
  return { oid: `1.2.840.113549.1.12.1.${arc}`, names, kdf: 'PKCS12KDF', digest: 'SHA1', cipher };
}

/** RFC 8018, A.3, and RFC 7292, appendix C. */
const fixedSchemes = (): FixedScheme[] => [
  pbes1(1, 'MD2', 'DES'),
  pbes1(3, 'MD5', 'DES'),
  pbes1(4, 'MD2', 'RC2-64'),
  pbes1(6, 'MD5', 'RC2-64'),
  pbes1(10, 'SHA1', 'DES'),
  pbes1(11, 'SHA1', 'RC2-64'),
  pkcs12Pbe(1, 'RC4-128', '128BitRC4', 'RC4'),
  pkcs12Pbe(2, 'RC4-40', '40BitRC4', 'RC4-40'),
  pkcs12Pbe(3, '3DES', '3-KeyTripleDES-CBC', 'DES-EDE3-CBC'),
  pkcs12Pbe(4, '2DES', '2-KeyTripleDES-CBC', 'DES-EDE-CBC'),
  pkcs12Pbe(5, 'RC2-128', '128BitRC2-CBC', 'RC2-CBC'),
  pkcs12Pbe(6, 'RC2-40', '40BitRC2-CBC', 'RC2-40-CBC'),
];

/** Finds a scheme by OID, or by either name in any letter case. */
export function findFixedScheme(nameOrOid: string): FixedScheme | undefined {
  const wanted = nameOrOid.toLowerCase();
  return fixedSchemes().find(({ oid, names }) => oid === wanted || names.some((name) => name.toLowerCase() === wanted));
}

/** HMAC over one digest, as a PRF or a MAC. */
export interface Hmac {
  readonly oid: string;
  readonly name: string;
  readonly digest: string;
}

/** RFC 8018, B.1, and the further identifiers that OpenSSL takes. The first is the default of PBKDF2. */
export const hmacs: readonly Hmac[] = [
  { oid: '1.2.840.113549.2.7', name: 'hmacWithSHA1', digest: 'SHA1' },
  { oid: '1.2.840.113549.2.8', name: 'hmacWithSHA224', digest: 'SHA2-224' },
  { oid: '1.2.840.113549.2.9', name: 'hmacWithSHA256', digest: 'SHA2-256' },
  { oid: '1.2.840.113549.2.10', name: 'hmacWithSHA384', digest: 'SHA2-384' },
  { oid: '1.2.840.113549.2.11', name: 'hmacWithSHA512', digest: 'SHA2-512' },
  { oid: '1.2.840.113549.2.12', name: 'hmacWithSHA512-224', digest: 'SHA2-512/224' },
  { oid: '1.2.840.113549.2.13', name: 'hmacWithSHA512-256', digest: 'SHA2-512/256' },
  { oid: '2.16.840.1.101.3.4.2.13', name: 'hmac-sha3-224', digest: 'SHA3-224' },
  { oid: '2.16.840.1.101.3.4.2.14', name: 'hmac-sha3-256', digest: 'SHA3-256' },
  { oid: '2.16.840.1.101.3.4.2.15', name: 'hmac-sha3-384', digest: 'SHA3-384' },
  { oid: '2.16.840.1.101.3.4.2.16', name: 'hmac-sha3-512', digest: 'SHA3-512' },
  { oid: '1.2.156.10197.1.401.3.1', name: 'hmacWithSM3', digest: 'SM3' },
  { oid: '1.2.840.113549.2.6', name: 'hmacWithMD5', digest: 'MD5' },
  { oid: '1.3.6.1.5.5.8.1.1', name: 'hmac-md5', digest: 'MD5' },
  { oid: '1.3.6.1.5.5.8.1.2', name: 'hmac-sha1', digest: 'SHA1' },
];

/** Returns the bytes in the output of one of `hmacs`. The names of SHA-2 and SHA-3 end in their bits. */
export function outputSize({ digest }: Hmac): number {
  return { MD5: 16, SHA1: 20, SM3: 32 }[digest] ?? Number(digest.slice(-3)) / 8;
}

/** RFC 8018, B.2.3: the "version" that stands for each effective key size of RC2. */
export const rc2Versions = [
  { version: 58, cipher: 'RC2-CBC' },
  { version: 120, cipher: 'RC2-64-CBC' },
  { version: 160, cipher: 'RC2-40-CBC' },
] as const;

/**
 * Identifiers that cannot be left to a fetch: a missing provider must be reported by the cipher's name, and providers
 * do not list those of Camellia's other modes. Any other identifier is fetched as it stands.
 */
const knownOids: readonly (readonly [oid: string, name: string])[] = [
  ['2.16.840.1.101.3.4.1.2', 'AES-128-CBC'],
  ['2.16.840.1.101.3.4.1.22', 'AES-192-CBC'],
  ['2.16.840.1.101.3.4.1.42', 'AES-256-CBC'],
  ['2.16.840.1.101.3.4.1.6', 'AES-128-GCM'],
  ['2.16.840.1.101.3.4.1.26', 'AES-192-GCM'],
  ['2.16.840.1.101.3.4.1.46', 'AES-256-GCM'],
  ['1.2.840.113549.3.7', 'DES-EDE3-CBC'],
  ['1.3.14.3.2.6', 'DES-ECB'],
  ['1.3.14.3.2.7', 'DES-CBC'],
  ['1.3.14.3.2.8', 'DES-OFB'],
  ['1.3.14.3.2.9', 'DES-CFB'],
  ['1.2.840.113549.3.4', 'RC4'],
  ['1.3.6.1.4.1.3029.1.2', 'BF-CBC'],
  ['1.2.840.113533.7.66.10', 'CAST5-CBC'],
  ['1.3.6.1.4.1.188.7.1.1.2', 'IDEA-CBC'],
  ['1.2.410.200004.1.3', 'SEED-ECB'],
  ['1.2.410.200004.1.4', 'SEED-CBC'],
  ['1.2.410.200004.1.5', 'SEED-CFB'],
  ['1.2.410.200004.1.6', 'SEED-OFB'],
  ['0.3.4401.5.3.1.9.1', 'CAMELLIA-128-ECB'],
  ['0.3.4401.5.3.1.9.3', 'CAMELLIA-128-OFB'],
  ['0.3.4401.5.3.1.9.4', 'CAMELLIA-128-CFB'],
  ['0.3.4401.5.3.1.9.9', 'CAMELLIA-128-CTR'],
  ['0.3.4401.5.3.1.9.21', 'CAMELLIA-192-ECB'],
  ['0.3.4401.5.3.1.9.23', 'CAMELLIA-192-OFB'],
  ['0.3.4401.5.3.1.9.24', 'CAMELLIA-192-CFB'],
  ['0.3.4401.5.3.1.9.29', 'CAMELLIA-192-CTR'],
  ['0.3.4401.5.3.1.9.41', 'CAMELLIA-256-ECB'],
  ['0.3.4401.5.3.1.9.43', 'CAMELLIA-256-OFB'],
  ['0.3.4401.5.3.1.9.44', 'CAMELLIA-256-CFB'],
  ['0.3.4401.5.3.1.9.49', 'CAMELLIA-256-CTR'],
  ['1.2.840.113549.2.2', 'MD2'],
  ['1.2.840.113549.2.4', 'MD4'],
  ['1.2.840.113549.2.5', 'MD5'],
  ['1.3.14.3.2.26', 'SHA1'],
  ['2.16.840.1.101.3.4.2.1', 'SHA2-256'],
];

/** Returns the name under which to fetch the cipher or digest that a file identifies. */
export function nameOfOid(oid: string): string {
  return knownOids.find(([known]) => known === oid)?.[1] ?? oid;
}

/** Returns the identifier under which a file names a cipher or digest. */
export function oidOfAlgorithm(algorithm: Cipher | Digest): string {
  const oid = knownOids.find(([, name]) => algorithm.is(name))?.[0] ?? algorithm.names.find(isOid);
  if (oid) return oid;
  throw new ProvenderError(
    'ERR_UNSUPPORTED',
    `${algorithm.name} has no object identifier, so a file cannot name it. Choose another algorithm.`,
  );
}
