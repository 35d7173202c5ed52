import { bigintToBytes, bitLength, bytesToBigint } from '@provender/asn1';
import { type Limits, type ParamValues, ProvenderError } from '@provender/core';
import { bytesToLatin1, checkLimit, concatBytes, latin1ToBytes, wipe } from '@provender/core/provider';
import { truncated } from '../errors.js';
import { field as exported } from '../key-types/key-type.js';

const PUBLIC_BLOB = 6;
const PRIVATE_BLOB = 7;
const VERSION = 2;
/** BLOBHEADER, which PVK leaves unencrypted. The magic and the size in bits follow it. */
export const BLOB_HEADER_LENGTH = 8;
const FIELDS_OFFSET = 16;
/** DSSSEED, all ones where there is no seed. */
const SEED_LENGTH = 24;

/** Little-endian integers, each of a fixed size, as wide as the modulus, or half as wide. */
type Field = readonly [param: string, size: number | 'whole' | 'half'];

interface Layout {
  readonly magic: string;
  readonly keyType: 'RSA' | 'DSA';
  readonly blobType: number;
  readonly fields: readonly Field[];
}

/** CryptoAPI's key BLOBs. */
const layouts: readonly Layout[] = [
  {
    magic: 'RSA1',
    keyType: 'RSA',
    blobType: PUBLIC_BLOB,
    fields: [
      ['e', 4],
      ['n', 'whole'],
    ],
  },
  {
    magic: 'RSA2',
    keyType: 'RSA',
    blobType: PRIVATE_BLOB,
    fields: [
      ['e', 4],
      ['n', 'whole'],
      ['rsa-factor1', 'half'],
      ['rsa-factor2', 'half'],
      ['rsa-exponent1', 'half'],
      ['rsa-exponent2', 'half'],
      ['rsa-coefficient1', 'half'],
      ['d', 'whole'],
    ],
  },
  {
    magic: 'DSS1',
    keyType: 'DSA',
    blobType: PUBLIC_BLOB,
    fields: [
      ['p', 'whole'],
      ['q', 20],
      ['g', 'whole'],
      ['pub', 'whole'],
    ],
  },
  {
    magic: 'DSS2',
    keyType: 'DSA',
    blobType: PRIVATE_BLOB,
    fields: [
      ['p', 'whole'],
      ['q', 20],
      ['g', 'whole'],
      ['priv', 20],
    ],
  },
];

/** CALG_RSA_KEYX and CALG_DSS_SIGN; the param that sets the width; bytes after the integers. */
const keyTypes = {
  RSA: { algorithm: 0xa400, modulus: 'n', trailer: 0 },
  DSA: { algorithm: 0x2200, modulus: 'p', trailer: SEED_LENGTH },
} as const;

/** The key that a BLOB holds. */
export interface BlobKey {
  readonly keyType: 'RSA' | 'DSA';
  readonly isPrivate: boolean;
  readonly values: ParamValues;
}

/** Returns a view for reading and writing little-endian words. */
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const sizeOf = ([, size]: Field, bits: number): number =>
  typeof size === 'number' ? size : Math.ceil(bits / (size === 'whole' ? 8 : 16));

function layoutOf(bytes: Uint8Array): Layout | undefined {
  if (bytes[1] !== VERSION) return undefined;
  const magic = bytesToLatin1(bytes.subarray(BLOB_HEADER_LENGTH, BLOB_HEADER_LENGTH + 4));
  return layouts.find((layout) => layout.blobType === bytes[0] && layout.magic === magic);
}

/** Whether bytes begin as a key BLOB does. */
export const isBlob = (bytes: Uint8Array): boolean => layoutOf(bytes) !== undefined;

/** Reads a BLOB, or returns `undefined` for anything else (`b2i_PrivateKey`, `b2i_PublicKey`). */
export function readBlob(bytes: Uint8Array, limits: Limits): BlobKey | undefined {
  const layout = layoutOf(bytes);
  if (!layout) return undefined;
  if (bytes.length < FIELDS_OFFSET) throw truncated('MSBLOB key');
  const { keyType, fields, blobType } = layout;
  const bits = viewOf(bytes).getUint32(12, true);
  checkLimit(limits, 'modulusBits', bits, `the size in bits of the ${keyType} key`);
  const length = fields.reduce((sum, field) => sum + sizeOf(field, bits), FIELDS_OFFSET + keyTypes[keyType].trailer);
  if (bytes.length < length) throw truncated('MSBLOB key');
  const values: Record<string, bigint> = {};
  let at = FIELDS_OFFSET;
  for (const field of fields) {
    const bigEndian = new Uint8Array(bytes.subarray(at, at + sizeOf(field, bits))).reverse();
    values[field[0]] = bytesToBigint(bigEndian);
    at += bigEndian.length;
    wipe(bigEndian);
  }
  return { keyType, isPrivate: blobType === PRIVATE_BLOB, values };
}

/** Writes a BLOB: `i2b_PrivateKey_bio`, `i2b_PublicKey_bio`. */
export function writeBlob({ keyType, isPrivate, values }: BlobKey): Uint8Array {
  const blobType = isPrivate ? PRIVATE_BLOB : PUBLIC_BLOB;
  const { magic, fields } = layouts.find((row) => row.keyType === keyType && row.blobType === blobType) as Layout;
  const { algorithm, modulus, trailer } = keyTypes[keyType];
  const unfit = (reason: string) =>
    new ProvenderError('ERR_UNSUPPORTED', `MSBLOB and PVK cannot hold this ${keyType} key: ${reason}. Use PKCS#8.`);
  const integer = (name: string): bigint => BigInt(exported(values, name));
  const bits = bitLength(integer(modulus));
  if (isPrivate && values['rsa-factor3'] !== undefined) throw unfit('it has more than two primes');
  if (keyType === 'DSA' && (bits % 8 !== 0 || integer('q') >> 159n !== 1n)) {
    throw unfit('they need a q of 160 bits and a p of whole bytes');
  }
  const header = new Uint8Array(FIELDS_OFFSET);
  header.set([blobType, VERSION]);
  viewOf(header).setUint32(4, algorithm, true);
  header.set(latin1ToBytes(magic), BLOB_HEADER_LENGTH);
  viewOf(header).setUint32(12, bits, true);
  const parts = fields.map((field) => {
    const [value, size] = [integer(field[0]), sizeOf(field, bits)];
    if (value >> BigInt(8 * size) !== 0n) throw unfit(`its "${field[0]}" is longer than ${size} bytes`);
    return bigintToBytes(value, size).reverse();
  });
  const blob = concatBytes([header, ...parts, new Uint8Array(trailer).fill(0xff)]);
  wipe(...parts);
  return blob;
}
