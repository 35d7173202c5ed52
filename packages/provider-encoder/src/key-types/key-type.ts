import { type Asn1Options, type Asn1Reader, der } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { type DecodeSession, type KeyPart, ProvenderError, type ProviderContext, wipe } from '@provender/core/provider';

/** What a reader is given besides its bytes. */
export interface Reading extends Asn1Options {
  readonly provider: ProviderContext;
  readonly session: DecodeSession;
}

/** Reports a layout that some software writes against the standard. Throws if the caller is strict. */
export function repairLayout({ session }: Reading, description: string): void {
  session.repair('key-layout', description);
}

/** What a writer is given besides the key. */
export interface Writing {
  readonly provider: ProviderContext;
  /** "save-parameters". */
  readonly savesParameters: boolean;
  /** "output_formats", for ML-KEM and ML-DSA. */
  readonly outputFormats: string | undefined;
}

/** A structure that only one key type has, such as PKCS#1's RSAPrivateKey. */
export interface OwnStructure {
  readonly part: KeyPart;
  /** Matches the tags of its fields, as `shapeOf` writes them. */
  readonly shape: RegExp;
  /** Distinguishes it from another type's structure of the same shape, if the input does not name the type. */
  isLikely?(fields: Asn1Reader): boolean;
  read(outer: Asn1Reader, reading: Reading): ParamValues;
  write(key: ParamValues): Uint8Array;
}

/** How the keys of one type sit in PKCS#8 and SubjectPublicKeyInfo. Keys are params under OpenSSL's names. */
export interface KeyType {
  /** Its main name, its aliases and its OIDs. */
  readonly names: readonly string[];
  /** The OID that is written. */
  readonly oid: string;
  /** OIDs that restrict what the key is used for, and which OpenSSL does not read. */
  readonly restrictedOids?: readonly string[];
  /** Reads what follows the OID in an AlgorithmIdentifier. A type without this function has no parameters. */
  readParameters?(fields: Asn1Reader, reading: Reading): ParamValues;
  writeParameters?(key: ParamValues, part: KeyPart, writing: Writing): Uint8Array | undefined;
  readPrivate(bytes: Uint8Array, reading: Reading): ParamValues;
  writePrivate(key: ParamValues, writing: Writing): Uint8Array;
  readPublic(bytes: Uint8Array, reading: Reading): ParamValues;
  writePublic(key: ParamValues): Uint8Array;
  /** Its SubjectPublicKeyInfo may not be BER, since OpenSSL expects fixed bytes before the key. */
  readonly isPublicKeyDer?: boolean;
  /** Throws if a whole key that was read from PKCS#8 or SubjectPublicKeyInfo is one that OpenSSL refuses. */
  check?(key: ParamValues): void;
  /** Returns the type of a key that was read, if its params decide that. */
  typeOf?(key: ParamValues): string;
  readonly ownStructures?: readonly OwnStructure[];
  /** Names for "type-specific", as OpenSSL has them. */
  readonly ownStructureNames?: readonly string[];
}

/** Returns a param that the output needs, or throws `ERR_KEY_INCOMPLETE`. */
export function field<Value = bigint>(key: ParamValues, name: string): Value {
  if (key[name] !== undefined) return key[name] as Value;
  throw new ProvenderError('ERR_KEY_INCOMPLETE', `cannot write this key: its provider exports no "${name}".`);
}

/** Encodes a SEQUENCE, and then wipes its fields, which hold secrets. */
export function secretSequence(...fields: (Uint8Array | undefined)[]): Uint8Array {
  const sequence = der.sequence(...fields);
  wipe(...fields);
  return sequence;
}

/** Reads INTEGERs into the params of the given names. */
export function readIntegers(fields: Asn1Reader, names: readonly string[], key: ParamValues = {}): ParamValues {
  for (const name of names) key[name] = fields.unsigned();
  return key;
}

/** Reads a SEQUENCE that holds INTEGERs and nothing else. */
export function readIntegerSequence(outer: Asn1Reader, names: readonly string[]): ParamValues {
  const fields = outer.sequence();
  const key = readIntegers(fields, names);
  fields.end();
  return key;
}

/** Encodes an INTEGER for each of the named params. */
export function writeIntegers(key: ParamValues, names: readonly string[]): Uint8Array[] {
  return names.map((name) => der.integer(field(key, name)));
}

/** Calls `read`, and throws if any element is left after it. */
export function whole<T>(outer: Asn1Reader, read: (outer: Asn1Reader) => T): T {
  const value = read(outer);
  outer.end();
  return value;
}
