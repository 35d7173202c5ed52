import { type Asn1Reader, der, readAsn1, Tag } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { ProvenderError } from '@provender/core/provider';
import { dhNames, dhxNames, dsaNames } from '@provender/rules/ffc';
import { malformedKey } from '../errors.js';
import {
  field,
  type KeyType,
  readIntegerSequence,
  readIntegers,
  secretSequence,
  whole,
  writeIntegers,
} from './key-type.js';
import { looksLikeRsaPublicKey } from './rsa.js';

const DSA_PARAMETERS = ['p', 'q', 'g'];
const DSA_PUBLIC_KEY = ['pub', 'p', 'q', 'g'];
const DSA_PRIVATE_KEY = ['p', 'q', 'g', 'pub', 'priv'];

/** RFC 3279, 2.3.2 and 2.3.3: either half of a key is one INTEGER. */
const keyFunctions: Pick<KeyType, 'readPrivate' | 'writePrivate' | 'readPublic' | 'writePublic'> = {
  readPrivate: (bytes, reading) => ({ priv: whole(readAsn1(bytes, reading), (outer) => outer.unsigned()) }),
  writePrivate: (key) => der.integer(field(key, 'priv')),
  readPublic: (bytes, reading) => ({ pub: whole(readAsn1(bytes, reading), (outer) => outer.unsigned()) }),
  writePublic: (key) => der.integer(field(key, 'pub')),
};

/** OpenSSL works out the public half as it reads a private key, which it cannot do under such a modulus. */
function modulusCheck(type: string, leastBits: number): KeyType['check'] {
  return (key) => {
    if (key.priv === undefined) return;
    const p = field(key, 'p');
    if (p % 2n === 0n) throw malformedKey(type, 'its prime is even');
    if (p >> BigInt(leastBits - 1) === 0n) throw malformedKey(type, `its prime has fewer than ${leastBits} bits`);
  };
}

/** The sizes of the fields, which tell apart the structures that hold only INTEGERs. */
function sizes(fields: Asn1Reader): number[] {
  const lengths: number[] = [];
  while (!fields.done) lengths.push(fields.element().length);
  return lengths;
}

/** A subgroup's order has 160 to 512 bits. A generator is tiny or about as long as the prime. */
const isSubgroupSize = (size: number, primeSize: number): boolean => size >= 20 && size <= primeSize / 2 + 1;

function readDsaParameters(outer: Asn1Reader): ParamValues {
  if (outer.peek() === Tag.SEQUENCE) return readIntegerSequence(outer, DSA_PARAMETERS);
  throw new ProvenderError('ERR_KEY_INCOMPLETE', 'this DSA key was saved without its parameters p, q and g.');
}

const writeDsaParameters = (key: ParamValues): Uint8Array => der.sequence(...writeIntegers(key, DSA_PARAMETERS));

function readDsaPrivateKey(outer: Asn1Reader): ParamValues {
  const fields = outer.sequence();
  if (fields.number() !== 0) throw malformedKey('DSA', 'its version is not 0');
  return whole(fields, () => readIntegers(fields, DSA_PRIVATE_KEY));
}

/** PKCS#3, 9. */
function readDhParameters(outer: Asn1Reader): ParamValues {
  const fields = outer.sequence();
  const key = readIntegers(fields, ['p', 'g']);
  if (!fields.done) key.priv_len = fields.number();
  if (Number(key.priv_len) >= 2 ** 31) throw malformedKey('DH', 'its private length is impossibly large');
  fields.end();
  return key;
}

function writeDhParameters(key: ParamValues): Uint8Array {
  return der.sequence(...writeIntegers(key, key.priv_len ? ['p', 'g', 'priv_len'] : ['p', 'g']));
}

/** RFC 3279, 2.3.3. */
function readDhxParameters(outer: Asn1Reader): ParamValues {
  const fields = outer.sequence();
  const key = readIntegers(fields, ['p', 'g', 'q']);
  if (fields.peek() === Tag.INTEGER) key.j = fields.unsigned();
  if (!fields.done) {
    const validation = fields.sequence();
    key.seed = validation.bitString();
    key.pcounter = whole(validation, () => validation.number());
  }
  fields.end();
  return key;
}

function writeDhxParameters(key: ParamValues): Uint8Array {
  const hasValidation = key.seed !== undefined && Number(key.pcounter ?? -1) >= 0;
  return der.sequence(
    ...writeIntegers(key, key.j === undefined ? ['p', 'g', 'q'] : ['p', 'g', 'q', 'j']),
    hasValidation ? der.sequence(der.bitString(field(key, 'seed')), der.integer(field(key, 'pcounter'))) : undefined,
  );
}

function looksLikeDsa(fields: Asn1Reader): boolean {
  const [p, q] = sizes(fields).slice(-3);
  return isSubgroupSize(q, p);
}

/** DSA and DHX of RFC 3279, and DH of PKCS#3. */
export const finiteFieldTypes: readonly KeyType[] = [
  {
    names: dsaNames,
    oid: dsaNames[4],
    readParameters: readDsaParameters,
    check: modulusCheck('DSA', 2),
    // A private key without them could never be used again.
    writeParameters: (key, part, { savesParameters }) =>
      savesParameters || part === 'private' ? writeDsaParameters(key) : undefined,
    ...keyFunctions,
    ownStructures: [
      {
        part: 'private',
        shape: /^(02){6}$/,
        read: readDsaPrivateKey,
        write: (key) => secretSequence(der.integer(0), ...writeIntegers(key, DSA_PRIVATE_KEY)),
      },
      {
        part: 'public',
        shape: /^(02){4}$/,
        isLikely(fields) {
          const [, p, q, g] = sizes(fields);
          return isSubgroupSize(q, p) && g > p - q / 2;
        },
        read: (outer) => readIntegerSequence(outer, DSA_PUBLIC_KEY),
        write: (key) => der.sequence(...writeIntegers(key, DSA_PUBLIC_KEY)),
      },
      {
        part: 'parameters',
        shape: /^(02){3}$/,
        isLikely: looksLikeDsa,
        read: readDsaParameters,
        write: writeDsaParameters,
      },
    ],
    ownStructureNames: ['DSA'],
  },
  {
    names: dhNames,
    oid: dhNames[2],
    readParameters: readDhParameters,
    check: modulusCheck('DH', 512),
    writeParameters: writeDhParameters,
    ...keyFunctions,
    ownStructures: [
      {
        part: 'parameters',
        shape: /^0202(02)?$/,
        isLikely(fields) {
          const [isRsa, [privateLength]] = [looksLikeRsaPublicKey(fields), sizes(fields)];
          return privateLength === undefined ? !isRsa : privateLength <= 4;
        },
        read: readDhParameters,
        write: writeDhParameters,
      },
    ],
    ownStructureNames: ['PKCS3', 'DH'],
  },
  {
    names: dhxNames,
    oid: dhxNames[3],
    readParameters: readDhxParameters,
    check: modulusCheck('DHX', 512),
    writeParameters: writeDhxParameters,
    ...keyFunctions,
    ownStructures: [
      {
        part: 'parameters',
        shape: /^020202(02)?(30)?$/,
        isLikely(fields) {
          const [p, , q] = sizes(fields);
          return p >= 64 && q >= 20;
        },
        read: readDhxParameters,
        write: writeDhxParameters,
      },
    ],
    ownStructureNames: ['X9.42', 'DHX'],
  },
];
