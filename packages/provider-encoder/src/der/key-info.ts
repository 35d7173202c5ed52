import { type Asn1Reader, contextTag, der, readAsn1 } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { ProvenderError, wipe } from '@provender/core/provider';
import { malformedKey } from '../errors.js';
import { chargedKey } from '../key-types/cost.js';
import {
  type KeyType,
  type Reading,
  repairLayout,
  secretSequence,
  type Writing,
  whole,
} from '../key-types/key-type.js';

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

/** Reads as far as the OID, and leaves the rest to the key's type. */
export function openEnvelope({ part }: Envelope, bytes: Uint8Array, reading: Reading): KeyInfo {
  const fields = readAsn1(bytes, reading).sequence();
  const version = part === 'private' ? fields.number() : 0;
  if (version > 1) throw new ProvenderError('ERR_FORMAT_INVALID', `PKCS#8 has no version ${version + 1}.`);
  const parameters = fields.sequence();
  return { oid: parameters.oid(), parameters, fields, version };
}

function readParameters(type: KeyType, { parameters }: KeyInfo, reading: Reading): ParamValues {
  const key = type.readParameters?.(parameters, reading) ?? {};
  parameters.end();
  return key;
}

function writeAlgorithm(type: KeyType, key: ParamValues, part: Envelope['part'], writing: Writing): Uint8Array {
  return der.sequence(der.oid(type.oid), type.writeParameters?.(key, part, writing));
}

/** An EC key may repeat the curve that its AlgorithmIdentifier names, and then the two must agree. */
function addParameters(type: KeyType, key: ParamValues, parameters: ParamValues): void {
  for (const name in parameters) {
    if (key[name] === undefined) key[name] = parameters[name];
    else if (name !== 'point-format' && `${key[name]}` !== `${parameters[name]}`) {
      throw malformedKey(type.names[0], `it gives two different values for "${name}"`);
    }
  }
}

/** Checks and skips the attributes of a PrivateKeyInfo. Each is a type and a set of values. */
function skipAttributes(attributes: Asn1Reader | undefined): void {
  while (attributes && !attributes.done) {
    const fields = attributes.sequence();
    fields.oid();
    for (const values = fields.set(); !values.done; ) values.element();
    fields.end();
  }
}

/** RFC 5958, 2. As in OpenSSL, the first version is written, and the second's public key is derived anew, not trusted. */
export const privateKeyInfo: Envelope = {
  structure: 'PrivateKeyInfo',
  structureAliases: ['PKCS8'],
  part: 'private',
  readKey(type, info, reading) {
    const { fields, version } = info;
    const parameters = readParameters(type, info, reading);
    const key = type.readPrivate(fields.octetString(), reading);
    addParameters(type, key, parameters);
    skipAttributes(fields.optionalExplicit(0));
    const wrapped = version === 1 ? fields.optionalExplicit(1) : undefined;
    if (wrapped) {
      const stated = type.readPublic(
        whole(wrapped, () => wrapped.bitString()),
        reading,
      );
      repairLayout(reading, 'the public key in PKCS#8 has an explicit tag, as ring writes it');
      // This throws if the halves differ.
      chargedKey(reading.session, type.names[0], { ...key, ...stated });
    } else if (version === 1 && !fields.done) fields.bitString(contextTag(1, false));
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
    const key = Object.assign(readParameters(type, info, reading), type.readPublic(info.fields.bitString(), reading));
    info.fields.end();
    return key;
  },
  write: (type, key, writing) =>
    der.sequence(writeAlgorithm(type, key, 'public', writing), der.bitString(type.writePublic(key))),
};
