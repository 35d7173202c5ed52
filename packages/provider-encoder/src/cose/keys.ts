// COSE_Key: RFC 9052, 7. Its key types are in RFC 9053, 7 and RFC 8230, 4.
import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import {
  concatBytes,
  copyBytes,
  type DecodeSession,
  invalidParam,
  isBytes,
  ProvenderError,
} from '@provender/core/provider';
import type { Fetching } from '../fetching.js';
import { field } from '../key-types/key-type.js';
import { rowForCurve, uncompressedPoint } from '../key-types/plain-keys.js';
import { sized } from '../key-types/raw.js';
import { type CborMap, malformedCose, writeCborMap } from './cbor.js';

/** The labels that all keys have, and then those of keys on a curve. */
export const Label = { kty: 1, kid: 2, alg: 3, crv: -1, x: -2, y: -3, d: -4 } as const;
const Kty = { okp: 1, ec2: 2, rsa: 3, symmetric: 4 } as const;

/** The params of an RSA key, under the labels from -1 downwards. */
const RSA_PARAMS = ['n', 'e', 'd', 'rsa-factor1', 'rsa-factor2', 'rsa-exponent1', 'rsa-exponent2', 'rsa-coefficient1'];
const OTHER_PRIMES = -9;

/** Algorithms by name, from IANA's registry. The first is written by default. */
type Algorithms = Readonly<Record<string, number>>;

interface Curve {
  readonly crv: number;
  readonly type: string;
  readonly group?: string;
  readonly size: number;
  readonly algorithms: Algorithms;
}

const RSA_ALGORITHMS: Algorithms = {
  RS256: -257,
  RS384: -258,
  RS512: -259,
  PS256: -37,
  PS384: -38,
  PS512: -39,
  RS1: -65535,
};

const CURVES: readonly Curve[] = [
  { crv: 1, type: 'EC', group: 'P-256', size: 32, algorithms: { ES256: -7, ESP256: -9 } },
  { crv: 2, type: 'EC', group: 'P-384', size: 48, algorithms: { ES384: -35, ESP384: -51 } },
  { crv: 3, type: 'EC', group: 'P-521', size: 66, algorithms: { ES512: -36, ESP512: -52 } },
  { crv: 8, type: 'EC', group: 'secp256k1', size: 32, algorithms: { ES256K: -47 } },
  { crv: 4, type: 'X25519', size: 32, algorithms: {} },
  { crv: 5, type: 'X448', size: 56, algorithms: {} },
  { crv: 6, type: 'ED25519', size: 32, algorithms: { EdDSA: -8, Ed25519: -19 } },
  // WebAuthn keeps EdDSA for Ed25519.
  { crv: 7, type: 'ED448', size: 57, algorithms: { Ed448: -53, EdDSA: -8 } },
];

/** The key types that have a form in COSE. */
export const COSE_TYPES = ['RSA', 'EC', 'X25519', 'X448', 'ED25519', 'ED448'] as const;

const ktyOf = ({ group }: Curve): number => (group ? Kty.ec2 : Kty.okp);

function bytesAt(map: CborMap, label: number): Uint8Array {
  const value = map.get(label);
  if (!isBytes(value) || value.length === 0)
    throw malformedCose(`its parameter ${label} is missing, empty or not bytes`);
  return value;
}

function readRsa(map: CborMap): ParamValues {
  if (map.has(OTHER_PRIMES))
    throw new ProvenderError('ERR_UNSUPPORTED', 'a COSE key of more than two primes cannot be read.');
  const isPrivate = RSA_PARAMS.some((_, index) => index >= 2 && map.has(-1 - index));
  // RFC 8230, 4: a private key has all of its numbers.
  const names = isPrivate ? RSA_PARAMS : RSA_PARAMS.slice(0, 2);
  return Object.fromEntries(names.map((name, index) => [name, bytesToBigint(bytesAt(map, -1 - index))]));
}

/** Some libraries write a coordinate as a big integer: with a sign byte, or without its leading zeros. */
function readCoordinate(map: CborMap, label: number, size: number, session: DecodeSession): Uint8Array {
  const bytes = bytesAt(map, label);
  if (bytes.length === size) return bytes;
  const isPadded = bytes.length === size + 1 && bytes[0] === 0;
  if (!isPadded && (bytes.length > size || bytes.length < size - 3)) {
    throw malformedCose(`its parameter ${label} has ${bytes.length} bytes, not ${size}`);
  }
  session.repair('field-width', 'a COSE parameter is not as wide as its curve');
  return isPadded ? bytes.subarray(1) : concatBytes([new Uint8Array(size - bytes.length), bytes]);
}

function readCurveKey(map: CborMap, { type, group, size }: Curve, session: DecodeSession): ParamValues {
  const read = (label: number): Uint8Array =>
    group
      ? readCoordinate(map, label, size, session)
      : sized(type, `COSE parameter ${label}`, bytesAt(map, label), size);
  const key: ParamValues = group ? { group } : {};
  if (map.has(Label.d)) key.priv = group ? bytesToBigint(read(Label.d)) : read(Label.d);
  // A private key may leave out its public half.
  if (map.has(Label.d) && !map.has(Label.x) && !map.has(Label.y)) return key;
  if (!group) return { ...key, pub: read(Label.x) };
  const y = map.get(Label.y);
  const parts =
    typeof y === 'boolean'
      ? [Uint8Array.of(2 + Number(y)), read(Label.x)]
      : [Uint8Array.of(4), read(Label.x), read(Label.y)];
  return { ...key, pub: concatBytes(parts) };
}

/** Returns the type and the params of a COSE key. */
export function readCoseKey(map: CborMap, session: DecodeSession): { type: string; key: ParamValues } {
  const [kty, crv] = [map.get(Label.kty), map.get(Label.crv)];
  if (kty === Kty.rsa) return { type: 'RSA', key: readRsa(map) };
  const curve = CURVES.find((each) => each.crv === crv && ktyOf(each) === kty);
  if (curve) return { type: curve.type, key: readCurveKey(map, curve, session) };
  if (typeof kty !== 'number') throw malformedCose('its key type is missing or not a number');
  let problem = `has the key type ${kty}, and only OKP (1), EC2 (2) and RSA (3) can be read`;
  if (kty === Kty.symmetric)
    problem = 'is a symmetric secret, not a public or private key. Its bytes are its parameter -1';
  if (kty === Kty.okp || kty === Kty.ec2) {
    if (typeof crv !== 'number') throw malformedCose('its curve is missing or not a number');
    problem = `has the curve ${crv}, which is unknown for its key type ${kty}`;
  }
  throw new ProvenderError('ERR_KEY_TYPE_UNKNOWN', `this COSE key ${problem}.`);
}

/** Returns the name of an algorithm, or else its number. */
export function nameOfAlgorithm(alg: number): string | number {
  const all = [RSA_ALGORITHMS, ...CURVES.map(({ algorithms }) => algorithms)].flatMap((each) => Object.entries(each));
  return all.find(([, number]) => number === alg)?.[0] ?? alg;
}

function chooseAlgorithm(algorithms: Algorithms, name: string | undefined): number | undefined {
  if (name === undefined) return Object.values(algorithms)[0];
  if (Object.hasOwn(algorithms, name)) return algorithms[name];
  throw invalidParam('alg', `${Object.keys(algorithms).join(' or ') || 'left out'} for this key`);
}

/** What to write beside the key's numbers. */
interface CoseWriting extends Fetching {
  readonly isPrivate: boolean;
  readonly alg: string | undefined;
  readonly kid: Uint8Array | undefined;
}

/** Writes a key in the canonical CBOR of CTAP2, as an authenticator does. */
export function writeCoseKey(type: string, key: ParamValues, writing: CoseWriting): Uint8Array {
  const { isPrivate, alg, kid } = writing;
  /** `values` are those of the labels from -1 downwards. */
  function write(kty: number, algorithms: Algorithms, values: (number | Uint8Array | undefined)[]): Uint8Array {
    const own = values.map((value, index) => [-1 - index, value] as const);
    return writeCborMap([[Label.kty, kty], [Label.kid, kid], [Label.alg, chooseAlgorithm(algorithms, alg)], ...own]);
  }
  if (type === 'RSA') {
    if (isPrivate && key['rsa-factor3'] !== undefined) {
      throw new ProvenderError('ERR_UNSUPPORTED', 'a COSE key of more than two primes cannot be written. Write PEM.');
    }
    const names = isPrivate ? RSA_PARAMS : RSA_PARAMS.slice(0, 2);
    const numbers = names.map((name) => bigintToBytes(BigInt(field(key, name))));
    return write(Kty.rsa, RSA_ALGORITHMS, numbers);
  }
  const rows = CURVES.filter((each) => each.type === type);
  const { crv, size, algorithms } = type === 'EC' ? rowForCurve(rows, key, 'COSE') : rows[0];
  if (type !== 'EC') {
    const copy = (name: string): Uint8Array => copyBytes(field<Uint8Array>(key, name));
    return write(Kty.okp, algorithms, [crv, copy('pub'), undefined, isPrivate ? copy('priv') : undefined]);
  }
  const point = copyBytes(uncompressedPoint(writing, key));
  const d = isPrivate ? bigintToBytes(BigInt(field(key, 'priv')), size) : undefined;
  return write(Kty.ec2, algorithms, [crv, point.subarray(1, 1 + size), point.subarray(1 + size), d]);
}
