import { type Asn1Reader, bytesToBigint, der, readAsn1, Tag } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { ProvenderError } from '@provender/core/provider';
import { rsaNames, rsaPssNames } from '@provender/rules/rsa';
import { malformedKey } from '../errors.js';
import {
  type KeyType,
  type OwnStructure,
  readIntegerSequence,
  readIntegers,
  secretSequence,
  whole,
  writeIntegers,
} from './key-type.js';
import { readPssParameters, writePssParameters } from './rsa-pss.js';

const PUBLIC_FIELDS = ['n', 'e'];
const PRIVATE_FIELDS = [
  'n',
  'e',
  'd',
  'rsa-factor1',
  'rsa-factor2',
  'rsa-exponent1',
  'rsa-exponent2',
  'rsa-coefficient1',
];
/** OpenSSL's params have names for ten. */
const MOST_PRIMES = 10;

const otherPrimeFields = (n: number): string[] => [`rsa-factor${n}`, `rsa-exponent${n}`, `rsa-coefficient${n - 1}`];

/** RFC 8017, A.1.2. */
function readPrivateKey(outer: Asn1Reader): ParamValues {
  const fields = outer.sequence();
  const version = fields.number();
  const key = readIntegers(fields, PRIVATE_FIELDS);
  if (version > 1) throw malformedKey('RSA', `PKCS#1 has no version ${version}`);
  if (key.e === 0n) {
    const message =
      'this RSA private key has only n and d: its public exponent e and its primes are missing, as when Java makes it from ' +
      "an RSAPrivateKeySpec. Export it again as an RSAPrivateCrtKey, or use Key.import(libctx, 'RSA', { n, e, d }).";
    throw new ProvenderError('ERR_KEY_INCOMPLETE', message);
  }
  if (version === 1) {
    const others = fields.sequence();
    for (let n = 3; n === 3 || !others.done; n++) {
      if (n > MOST_PRIMES) throw malformedKey('RSA', `it has more than ${MOST_PRIMES} primes`);
      Object.assign(key, readIntegerSequence(others, otherPrimeFields(n)));
    }
  }
  fields.end();
  return key;
}

function writePrivateKey(key: ParamValues): Uint8Array {
  const others: Uint8Array[] = [];
  for (let n = 3; key[`rsa-factor${n}`] !== undefined; n++) {
    others.push(secretSequence(...writeIntegers(key, otherPrimeFields(n))));
  }
  const isMultiPrime = others.length > 0;
  return secretSequence(
    der.integer(Number(isMultiPrime)),
    ...writeIntegers(key, PRIVATE_FIELDS),
    isMultiPrime ? secretSequence(...others) : undefined,
  );
}

/** RFC 8017, A.1.1. */
const readPublicKey = (outer: Asn1Reader): ParamValues => readIntegerSequence(outer, PUBLIC_FIELDS);
const writePublicKey = (key: ParamValues): Uint8Array => der.sequence(...writeIntegers(key, PUBLIC_FIELDS));

/** Whether two INTEGERs are an RSA public key and not DH parameters, whose generator is 2 or 5, or about as long as their prime. */
export function looksLikeRsaPublicKey(fields: Asn1Reader): boolean {
  fields.element();
  const exponent = bytesToBigint(fields.element().content);
  return exponent % 2n === 1n && exponent !== 5n && exponent >> 256n === 0n;
}

const privateKey: OwnStructure = {
  part: 'private',
  shape: /^(02){9}(30)?$/,
  read: readPrivateKey,
  write: writePrivateKey,
};
const publicKey: OwnStructure = { part: 'public', shape: /^0202$/, read: readPublicKey, write: writePublicKey };

const keyFunctions: Pick<KeyType, 'readPrivate' | 'writePrivate' | 'readPublic' | 'writePublic'> = {
  readPrivate: (bytes, reading) => whole(readAsn1(bytes, reading), readPrivateKey),
  writePrivate: writePrivateKey,
  readPublic: (bytes, reading) => whole(readAsn1(bytes, reading), readPublicKey),
  writePublic: writePublicKey,
};

/** The structures of RSA and RSA-PSS keys: RFC 8017, appendix A, and RFC 4055. */
export const rsaTypes: readonly KeyType[] = [
  {
    names: rsaNames,
    oid: '1.2.840.113549.1.1.1',
    readParameters(fields) {
      // It should be NULL, but X.500's OID carries a key size, and OpenSSL skips any well-formed value.
      const tag = fields.peek();
      if (tag === Tag.INTEGER) fields.integer();
      else if (tag === Tag.OID) fields.oid();
      else if (tag === Tag.SEQUENCE || tag === Tag.OCTET_STRING) fields.element();
      else if (tag !== undefined) fields.null();
      return {};
    },
    writeParameters: der.nullValue,
    ...keyFunctions,
    ownStructures: [privateKey, { ...publicKey, isLikely: looksLikeRsaPublicKey }],
    ownStructureNames: ['PKCS1', 'RSA'],
  },
  {
    names: rsaPssNames,
    oid: '1.2.840.113549.1.1.10',
    readParameters: readPssParameters,
    writeParameters: writePssParameters,
    ...keyFunctions,
    ownStructures: [privateKey, publicKey].map((structure) => ({ ...structure, isLikely: () => false })),
    ownStructureNames: ['PKCS1'],
  },
];
