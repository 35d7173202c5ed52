import { type Asn1Reader, contextTag, der, readAsn1 } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { ProvenderError, wipe } from '@provender/core/provider';
import { type KeyType, malformedKey, type Reading, secretSequence, type Writing } from '../key-types/key-type.js';

/** A PrivateKeyInfo or SubjectPublicKeyInfo, read as far as its algorithm's OID. */
export interface KeyInfo {
  readonly oid: string;
  /** The rest of the AlgorithmIdentifier. */
  readonly parameters: Asn1Reader;
  /** The fields after it. */
  readonly fields: Asn1Reader;
  readonly version: number;
}

/** One of the two envelopes that hold a key of any type. */
export interface Envelope {
  readonly structure: string;
  readonly structureAliases: readonly string[];
  readonly part: 'private' | 'public';
  readKey(type: KeyType, info: KeyInfo, reading: Reading): ParamValues;
  write(type: KeyType, key: ParamValues, writing: Writing): Uint8Array;
}

export function openEnvelope({ part }: Envelope, bytes: Uint8Array, reading: Reading): KeyInfo {
  const fields = readAsn1(bytes, reading).sequence();
  const version = part === 'private' ? fields.number() : 0;
  if (version > 1) throw new ProvenderError('ERR_FORMAT_INVALID', `PKCS#8 has no version ${version + 1}.`);
  const parameters = fields.sequence();
  return { oid: parameters.oid(), parameters, fields, version };
}

function readParameters(type: KeyType, { parameters }: KeyInfo): ParamValues {
  const key = type.readParameters?.(parameters) ?? {};
  parameters.end();
  return key;
}

function writeAlgorithm(type: KeyType, key: ParamValues, part: Envelope['part'], writing: Writing): Uint8Array {
  return der.sequence(der.oid(type.oid), type.writeParameters?.(key, part, writing));
}

const SETTINGS = ['point-format', 'include-public'];

/** Adds params from another place in the same file. What is said twice must agree. */
function merge(type: KeyType, key: ParamValues, more: ParamValues): void {
  for (const name in more) {
    const [earlier, value] = [key[name], more[name]];
    if (earlier !== undefined && !SETTINGS.includes(name) && `${earlier}` !== `${value}`) {
      throw malformedKey(type.names[0], `it gives two different values for "${name}"`);
    }
    key[name] = value;
  }
}

/** RFC 5958, 2. The second version may also carry the public key. The first is written, as OpenSSL does. */
export const privateKeyInfo: Envelope = {
  structure: 'PrivateKeyInfo',
  structureAliases: ['PKCS8'],
  part: 'private',
  readKey(type, info, reading) {
    const { fields, version } = info;
    const parameters = readParameters(type, info);
    const key = type.readPrivate(fields.octetString(), reading);
    const format = key['point-format'];
    merge(type, key, parameters);
    if (format) key['point-format'] = format;
    fields.optionalExplicit(0);
    if (version === 1 && !fields.done)
      merge(type, key, type.readPublic(fields.bitString(contextTag(1, false)), reading));
    fields.end();
    return key;
  },
  write(type, key, writing) {
    const algorithm = writeAlgorithm(type, key, 'private', writing);
    const secret = type.writePrivate(key, writing);
    const info = secretSequence(der.integer(0), algorithm, der.octetString(secret));
    wipe(secret);
    return info;
  },
};

/** RFC 5280, 4.1.2.7. */
export const subjectPublicKeyInfo: Envelope = {
  structure: 'SubjectPublicKeyInfo',
  structureAliases: ['SPKI'],
  part: 'public',
  readKey(type, info, reading) {
    const key = Object.assign(readParameters(type, info), type.readPublic(info.fields.bitString(), reading));
    info.fields.end();
    return key;
  },
  write: (type, key, writing) =>
    der.sequence(writeAlgorithm(type, key, 'public', writing), der.bitString(type.writePublic(key))),
};
