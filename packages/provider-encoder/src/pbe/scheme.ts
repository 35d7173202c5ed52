import { type Asn1Reader, der, Tag } from '@provender/asn1';
import { ProvenderError } from '@provender/core';
import { readPlainAlgorithm, writePlainAlgorithm } from '../algorithm-identifier.js';
import {
  findFixedScheme,
  type Hmac,
  hmacs,
  nameOfOid,
  PBES2,
  PBKDF2,
  RC2_CBC,
  rc2Versions,
  SCRYPT,
} from './algorithms.js';

/** PBKDF2-params: RFC 8018, A.2. */
export interface Pbkdf2Derivation {
  readonly kdf: 'PBKDF2';
  readonly salt: Uint8Array;
  readonly iterations: number;
  readonly keyLength?: number | undefined;
  readonly prf: Hmac;
}

/** scrypt-params: RFC 7914, 7.1. */
export interface ScryptDerivation {
  readonly kdf: 'SCRYPT';
  readonly salt: Uint8Array;
  readonly n: number;
  readonly r: number;
  readonly p: number;
  readonly keyLength?: number | undefined;
}

/** The KDFs of PBES1 and PKCS#12, which derive the IV too. */
export interface DigestDerivation {
  readonly kdf: 'PBKDF1' | 'PKCS12KDF';
  readonly salt: Uint8Array;
  readonly iterations: number;
  readonly digest: string;
}

/** How a key comes from a passphrase. */
export type Derivation = Pbkdf2Derivation | ScryptDerivation | DigestDerivation;

/** A password-based encryption scheme with all of its parameters. Nothing in it is secret. */
export interface PbeScheme {
  /** `PBES2`, or OpenSSL's long name of an older scheme. */
  readonly name: string;
  readonly derivation: Derivation;
  /** A name to fetch, which may be an object identifier. */
  readonly cipher: string;
  readonly iv?: Uint8Array | undefined;
  /** The bytes of GCM's tag, which follows the ciphertext, if the file states that. */
  readonly tagLength?: number | undefined;
}

/** Returns the error for parameters that no passphrase could make sense of. */
export function invalidScheme(reason: string): ProvenderError {
  return new ProvenderError('ERR_FORMAT_INVALID', `the file's encryption parameters are malformed: ${reason}.`);
}

function unsupported(what: string): ProvenderError {
  return new ProvenderError('ERR_UNSUPPORTED', `the file is protected with ${what}, which Provender does not have.`);
}

/** Reads a cost. One too large to hold exactly is still over every limit. */
export function readCost(fields: Asn1Reader): number {
  const cost = Number(fields.unsigned());
  if (cost === 0) throw invalidScheme('an iteration count or cost is 0');
  return cost;
}

/** Reads the AlgorithmIdentifier of a PRF or MAC. */
export function readHmac(outer: Asn1Reader): Hmac {
  const oid = readPlainAlgorithm(outer);
  const hmac = hmacs.find((known) => known.oid === oid);
  if (!hmac) throw unsupported(`the MAC or PRF ${oid}`);
  return { ...hmac };
}

/** Whether scrypt allows these costs: RFC 7914, 2. */
export function areScryptCosts(n: number, r: number, p: number): boolean {
  return n > 1 && 2 ** Math.round(Math.log2(n)) === n && Math.log2(n) < 16 * r && r * p < 2 ** 30;
}

/** Reads the keyDerivationFunc of PBES2 or PBMAC1. */
export function readDerivation(outer: Asn1Reader): Pbkdf2Derivation | ScryptDerivation {
  const algorithm = outer.sequence();
  const oid = algorithm.oid();
  if (oid !== PBKDF2 && oid !== SCRYPT) throw unsupported(`the key derivation function ${oid}`);
  const fields = algorithm.sequence();
  algorithm.end();
  const salt = fields.octetString().slice();
  const cost = readCost(fields);
  const [r, p] = oid === SCRYPT ? [readCost(fields), readCost(fields)] : [];
  const keyLength = fields.peek() === Tag.INTEGER ? fields.number() : undefined;
  const prf = oid === PBKDF2 && !fields.done ? readHmac(fields) : { ...hmacs[0] };
  fields.end();
  if (r === undefined || p === undefined) return { kdf: 'PBKDF2', salt, iterations: cost, keyLength, prf };
  if (!Number.isFinite(cost) || !areScryptCosts(cost, r, p)) throw invalidScheme('scrypt does not allow these costs');
  return { kdf: 'SCRYPT', salt, n: cost, r, p, keyLength };
}

/** Writes the keyDerivationFunc of PBES2 or PBMAC1. */
export function writeDerivation(derivation: Pbkdf2Derivation | ScryptDerivation): Uint8Array {
  const salt = der.octetString(derivation.salt);
  const keyLength = derivation.keyLength === undefined ? undefined : der.integer(derivation.keyLength);
  if (derivation.kdf === 'SCRYPT') {
    const costs = [derivation.n, derivation.r, derivation.p].map((cost) => der.integer(cost));
    return der.sequence(der.oid(SCRYPT), der.sequence(salt, ...costs, keyLength));
  }
  const prf = derivation.prf.oid === hmacs[0].oid ? undefined : writePlainAlgorithm(derivation.prf.oid);
  return der.sequence(der.oid(PBKDF2), der.sequence(salt, der.integer(derivation.iterations), keyLength, prf));
}

/** GCMParameters: RFC 5084, 3.2. */
function readGcmParameters(fields: Asn1Reader): Pick<PbeScheme, 'iv' | 'tagLength'> {
  const iv = fields.octetString().slice();
  const tagLength = fields.done ? undefined : fields.number();
  fields.end();
  if (tagLength === undefined || (tagLength >= 12 && tagLength <= 16)) return { iv, tagLength };
  throw invalidScheme('the tag of GCM does not have 12 to 16 bytes');
}

function readCipher(outer: Asn1Reader): Pick<PbeScheme, 'cipher' | 'iv' | 'tagLength'> {
  const fields = outer.sequence();
  const oid = fields.oid();
  if (nameOfOid(oid).endsWith('-GCM') && fields.peek() === Tag.SEQUENCE) {
    const parameters = readGcmParameters(fields.sequence());
    fields.end();
    return { cipher: nameOfOid(oid), ...parameters };
  }
  if (oid !== RC2_CBC) {
    // Key wrap and stream ciphers take no IV. In its place, OpenSSL 3.0 may write bytes that are not even BER.
    if (fields.peek() !== Tag.OCTET_STRING) return { cipher: nameOfOid(oid) };
    const iv = fields.octetString().slice();
    fields.end();
    return { cipher: nameOfOid(oid), iv };
  }
  const rc2 = fields.sequence();
  const version = rc2.number();
  const iv = rc2.octetString().slice();
  rc2.end();
  fields.end();
  const cipher = rc2Versions.find((known) => known.version === version)?.cipher;
  if (!cipher) throw unsupported('RC2 with a key of other than 40, 64 or 128 bits');
  return { cipher, iv };
}

/** Reads the AlgorithmIdentifier of PBES2, PBES1 or a PKCS#12 PBE. */
export function readScheme(outer: Asn1Reader): PbeScheme {
  const algorithm = outer.sequence();
  const oid = algorithm.oid();
  const fixed = oid === PBES2 ? undefined : findFixedScheme(oid);
  if (oid !== PBES2 && !fixed) throw unsupported(`the encryption scheme ${oid}`);
  const fields = algorithm.sequence();
  algorithm.end();
  let scheme: PbeScheme;
  if (fixed) {
    const { kdf, digest, cipher, names } = fixed;
    const salt = fields.octetString().slice();
    scheme = { name: names[1], cipher, derivation: { kdf, digest, salt, iterations: readCost(fields) } };
  } else scheme = { name: 'PBES2', derivation: readDerivation(fields), ...readCipher(fields) };
  fields.end();
  return scheme;
}

/**
 * Describes a scheme, such as "PBES2, PBKDF2, AES-256-CBC, Iteration 2048, PRF hmacWithSHA256", as `openssl pkcs12
 * -info` words it.
 */
export function describeScheme({ name, derivation, cipher }: PbeScheme): string {
  if (derivation.kdf === 'SCRYPT') {
    const { salt, n, r, p } = derivation;
    return `${name}, scrypt, ${cipher}, Salt length: ${salt.length}, Cost(N): ${n}, Block size(r): ${r}, Parallelism(p): ${p}`;
  }
  const iterations = `Iteration ${derivation.iterations}`;
  return derivation.kdf === 'PBKDF2'
    ? `${name}, PBKDF2, ${cipher}, ${iterations}, PRF ${derivation.prf.name}`
    : `${name}, ${iterations}`;
}
