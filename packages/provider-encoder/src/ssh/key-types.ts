import type { ParamValues } from '@provender/core';
import { concatBytes, ProvenderError, quote, timingSafeEqual } from '@provender/core/provider';
import type { Fetching } from '../fetching.js';
import { field } from '../key-types/key-type.js';
import { rowForCurve, uncompressedPoint } from '../key-types/plain-keys.js';
import { sized } from '../key-types/raw.js';
import { malformedSsh, type WireReader, type WireValue } from './wire.js';

/** One of SSH's public key algorithms. Its fields are those that follow its name. */
export interface SshType {
  readonly name: string;
  readonly type: string;
  readonly group?: string;
  readPublic(wire: WireReader): ParamValues;
  writePublic(key: ParamValues, fetching: Fetching): WireValue[];
  /** OpenSSH's layout, which repeats the public fields. */
  readPrivate(wire: WireReader): ParamValues;
  writePrivate(key: ParamValues, fetching: Fetching): WireValue[];
  /** PuTTY's layout, which does not. */
  readPutty(wire: WireReader): ParamValues;
}

const readNumbers =
  (...names: string[]) =>
  (wire: WireReader): ParamValues =>
    Object.fromEntries(names.map((name) => [name, wire.mpint()]));

const writeNumbers =
  (...names: string[]) =>
  (key: ParamValues): WireValue[] =>
    names.map((name) => BigInt(field(key, name)));

const RSA_PRIVATE = ['n', 'e', 'd', 'rsa-coefficient1', 'rsa-factor1', 'rsa-factor2'];
const DSA_PUBLIC = ['p', 'q', 'g', 'pub'];

/** RFC 4253, 6.6. The key manager derives the two exponents that SSH leaves out. */
const rsa: SshType = {
  name: 'ssh-rsa',
  type: 'RSA',
  readPublic: readNumbers('e', 'n'),
  writePublic: writeNumbers('e', 'n'),
  readPrivate: readNumbers(...RSA_PRIVATE),
  writePrivate(key) {
    if (key['rsa-factor3'] === undefined) return writeNumbers(...RSA_PRIVATE)(key);
    throw new ProvenderError('ERR_UNSUPPORTED', 'OpenSSH cannot hold an RSA key of more than two primes. Write PEM.');
  },
  readPutty: readNumbers('d', 'rsa-factor1', 'rsa-factor2', 'rsa-coefficient1'),
};

const dsa: SshType = {
  name: 'ssh-dss',
  type: 'DSA',
  readPublic: readNumbers(...DSA_PUBLIC),
  writePublic: writeNumbers(...DSA_PUBLIC),
  readPrivate: readNumbers(...DSA_PUBLIC, 'priv'),
  writePrivate: writeNumbers(...DSA_PUBLIC, 'priv'),
  readPutty: readNumbers('priv'),
};

/** RFC 5656, 3.1. */
function ecdsa(bits: number): SshType {
  const [curve, group] = [`nistp${bits}`, `P-${bits}`];
  function readPublic(wire: WireReader): ParamValues {
    if (wire.text() !== curve) throw malformedSsh('it names two different curves');
    return { group, pub: wire.string() };
  }
  const writePublic: SshType['writePublic'] = (key, fetching) => [curve, uncompressedPoint(fetching, key)];
  return {
    name: `ecdsa-sha2-${curve}`,
    type: 'EC',
    group,
    readPublic,
    writePublic,
    readPrivate: (wire) => ({ ...readPublic(wire), priv: wire.mpint() }),
    writePrivate: (key, fetching) => [...writePublic(key, fetching), BigInt(field(key, 'priv'))],
    readPutty: readNumbers('priv'),
  };
}

/** One key in 16 million begins with three zeros. One that is so much shorter is more likely damaged. */
const MOST_DROPPED_ZEROS = 2;

/** RFC 8709, 4. */
function eddsa(type: string, size: number): SshType {
  /** The npm package ssh2 drops the zeros that a public key begins with. `offset` is where that key starts. */
  function readPadded(wire: WireReader, what: string, offset: number): Uint8Array {
    const bytes = wire.string();
    const missing = offset + size - bytes.length;
    if (missing < 1 || missing > MOST_DROPPED_ZEROS || !wire.session) return sized(type, what, bytes, offset + size);
    wire.session.repair('field-width', `the ${type} public key has lost its leading zeros`);
    return concatBytes([bytes.subarray(0, offset), new Uint8Array(missing), bytes.subarray(offset)]);
  }
  const readPublic = (wire: WireReader) => ({ pub: readPadded(wire, 'public key', 0) });
  return {
    name: `ssh-${type.toLowerCase()}`,
    type,
    readPublic,
    writePublic: (key) => [field<Uint8Array>(key, 'pub')],
    readPrivate(wire) {
      const { pub } = readPublic(wire);
      const pair = readPadded(wire, 'private key', size);
      if (!timingSafeEqual(pair.subarray(size), pub)) throw malformedSsh('it holds two different public keys');
      return { pub, priv: pair.subarray(0, size) };
    },
    writePrivate(key) {
      const pub = field<Uint8Array>(key, 'pub');
      return [pub, concatBytes([field<Uint8Array>(key, 'priv'), pub])];
    },
    readPutty(wire) {
      // PuTTY takes it for a little-endian number, and some versions drop its high zeros.
      const stored = wire.string();
      const priv = new Uint8Array(Math.max(size, stored.length));
      priv.set(stored);
      return { priv: sized(type, 'private key', priv, size) };
    },
  };
}

const sshTypes: readonly SshType[] = [
  rsa,
  dsa,
  ...[256, 384, 521].map(ecdsa),
  eddsa('ED25519', 32),
  eddsa('ED448', 57),
];

/** What an algorithm's name says: PROTOCOL.certkeys and PROTOCOL.u2f in OpenSSH. */
export interface SshAlgorithm {
  readonly plain: SshType;
  readonly isCertificate: boolean;
  readonly isSecurityKey: boolean;
}

/** Returns what an algorithm's name says, or `undefined` for an unknown name. */
export function findAlgorithm(name: string): SshAlgorithm | undefined {
  const [, securityKey, base, certificate] = /^(sk-)?(.{1,40}?)(-cert-v01)?@openssh\.com$/.exec(name) ?? [];
  const plain = sshTypes.find((each) => each.name === (securityKey || certificate ? base : name));
  return plain && { plain, isCertificate: Boolean(certificate), isSecurityKey: Boolean(securityKey) };
}

/** Reads the name that a key begins with. */
export function readAlgorithm(wire: WireReader): SshAlgorithm {
  const name = wire.text();
  const algorithm = findAlgorithm(name);
  if (algorithm) return algorithm;
  // In a damaged file the length may take in what follows the name, which may be secret.
  if (!/^[\w@.-]{1,64}$/.test(name)) throw malformedSsh('it does not begin with the name of a key type');
  const known = sshTypes.map((each) => each.name).join(', ');
  throw new ProvenderError('ERR_KEY_TYPE_UNKNOWN', `the SSH key type ${quote(name)} is none of ${known}.`);
}

/** Reads a public key, or the one in a certificate, whose signature is not verified. */
export function readPublicBlob(wire: WireReader): SshAlgorithm & { key: ParamValues } {
  const algorithm = readAlgorithm(wire);
  if (algorithm.isCertificate) wire.string();
  const key = algorithm.plain.readPublic(wire);
  if (algorithm.isSecurityKey) wire.string();
  // Serial and type; ID and principals; validity; options, extensions, a reserved field, the signer and the signature.
  for (const size of algorithm.isCertificate ? [12, 0, 0, 16, 0, 0, 0, 0, 0] : []) wire.take(size || wire.uint32());
  return { ...algorithm, key };
}

/** Returns the SSH algorithm that a key is written under. */
export function sshTypeFor(type: string, key: ParamValues): SshType {
  const rows = sshTypes.filter((each) => each.type === type);
  return type === 'EC' ? rowForCurve(rows, key, 'SSH') : rows[0];
}
