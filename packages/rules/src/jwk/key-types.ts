import { bytesToBigint, encodeBase64Url, findCurve } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { concatBytes, ProvenderError, quote, wipe } from '@provender/core/provider';
import { encodeJwkInteger, type Jwk, JwkReader } from './members.js';

/** The members that each "kty" requires: RFC 7518, 6; RFC 8037, 2; and the algorithm key pairs of ML-DSA and ML-KEM. */
export const jwkMembers = {
  RSA: { public: ['n', 'e'], private: ['d', 'p', 'q', 'dp', 'dq', 'qi'] },
  EC: { public: ['x', 'y', 'crv'], private: ['d'] },
  OKP: { public: ['crv', 'x'], private: ['d'] },
  AKP: { public: ['alg', 'pub'], private: ['priv'] },
} as const;

/** The values of "crv" for each "kty": RFC 7518, 6.2.1.1; RFC 8812, 3.1; RFC 8037, 5. */
export const jwkCurves = {
  EC: ['P-256', 'P-384', 'P-521', 'secp256k1'],
  OKP: ['Ed25519', 'Ed448', 'X25519', 'X448'],
} as const;

const COORDINATE_SIZES: Readonly<Record<string, number>> = { 'P-256': 32, 'P-384': 48, 'P-521': 66, secp256k1: 32 };

/** Maps the names of members to the names of params. */
type MemberNames = Readonly<Record<string, string>>;

const RSA_PUBLIC: MemberNames = { n: 'n', e: 'e' };
const RSA_FACTORS: MemberNames = {
  p: 'rsa-factor1',
  q: 'rsa-factor2',
  dp: 'rsa-exponent1',
  dq: 'rsa-exponent2',
  qi: 'rsa-coefficient1',
};
/** OpenSSL's params have names for ten primes. */
const MOST_OTHER_PRIMES = 8;

function otherPrime(index: number): MemberNames {
  return { r: `rsa-factor${index + 3}`, d: `rsa-exponent${index + 3}`, t: `rsa-coefficient${index + 2}` };
}

function exported<Value>(params: object, name: string): Value {
  const value = (params as ParamValues)[name];
  if (value !== undefined) return value as Value;
  throw new ProvenderError('ERR_KEY_INCOMPLETE', `cannot write this key: its provider exports no "${name}".`);
}

function readIntegers(jwk: JwkReader, names: MemberNames, isOptional = false): ParamValues {
  const present = Object.entries(names).filter(([member]) => !isOptional || jwk.has(member));
  return Object.fromEntries(present.map(([member, name]) => [name, jwk.integer(member)]));
}

function writeIntegers(params: object, names: MemberNames): Record<string, string> {
  const entries = Object.entries(names);
  return Object.fromEntries(entries.map(([member, name]) => [member, encodeJwkInteger(exported(params, name))]));
}

/** RFC 7518, 6.3. The key manager derives the factors where there is only "d". */
function readRsa(jwk: JwkReader): ParamValues {
  const params = readIntegers(jwk, RSA_PUBLIC);
  if (!jwkMembers.RSA.private.some((name) => jwk.has(name))) return params;
  if (jwk.has('p') !== jwk.has('q')) throw jwk.malformed('it has only one of "p" and "q"');
  const others = jwk.objects('oth', MOST_OTHER_PRIMES).map((each, at) => readIntegers(each, otherPrime(at)));
  return Object.assign(params, { d: jwk.integer('d') }, readIntegers(jwk, RSA_FACTORS, true), ...others);
}

function writeRsa(params: ParamValues, isPrivate: boolean): Jwk {
  if (!isPrivate) return { kty: 'RSA', ...writeIntegers(params, RSA_PUBLIC) };
  const oth: object[] = [];
  while (params[otherPrime(oth.length).r] !== undefined) oth.push(writeIntegers(params, otherPrime(oth.length)));
  const factors = params[RSA_FACTORS.p] === undefined ? {} : RSA_FACTORS;
  return { kty: 'RSA', ...writeIntegers(params, { ...RSA_PUBLIC, d: 'd', ...factors }), ...(oth[0] && { oth }) };
}

/** Returns the "crv" of an EC curve, given any of its names or its OID, or `undefined` if JWK has no name for it. */
export function jwkCurveOf(group: string): string | undefined {
  const oid = findCurve(group)?.oid;
  return oid && jwkCurves.EC.find((crv) => findCurve(crv)?.oid === oid);
}

function readEc(jwk: JwkReader): ParamValues {
  const group = jwk.text('crv');
  if (!Object.hasOwn(COORDINATE_SIZES, group)) throw jwk.malformed(`its "crv" is ${quote(group)}`);
  const size = COORDINATE_SIZES[group];
  const pub = concatBytes([Uint8Array.of(4), jwk.fixedWidth('x', size), jwk.fixedWidth('y', size)]);
  if (!jwk.has('d')) return { group, pub };
  const scalar = jwk.fixedWidth('d', size);
  const priv = bytesToBigint(scalar);
  wipe(scalar);
  return { group, pub, priv };
}

function writeEc(params: ParamValues, isPrivate: boolean): Jwk {
  const crv = jwkCurveOf(`${params.group}`);
  if (!crv) {
    const curve = params.group === undefined ? 'an unnamed curve' : `the curve ${quote(`${params.group}`)}`;
    const message = `JWK cannot hold a key on ${curve}, only ${jwkCurves.EC.join(', ')}. Write PEM.`;
    throw new ProvenderError('ERR_UNSUPPORTED', message);
  }
  const [size, point] = [COORDINATE_SIZES[crv], exported<Uint8Array>(params, 'pub')];
  if (point.length !== 1 + 2 * size) {
    throw new ProvenderError('ERR_KEY_INVALID', 'a JWK needs both coordinates of the point: uncompress it first.');
  }
  const [x, y] = [encodeBase64Url(point.subarray(1, 1 + size)), encodeBase64Url(point.subarray(1 + size))];
  return { kty: 'EC', crv, x, y, ...(isPrivate && { d: encodeJwkInteger(exported(params, 'priv'), size) }) };
}

/**
 * Converts a JWK to the params of its key type: `n`, `e`, `d` and `rsa-*` for RSA; `group` (the "crv"), an uncompressed
 * `pub` and `priv` for EC; `pub` and `priv` for OKP; `pub` and `seed` for AKP. It does not check the key.
 */
export function jwkToParams(source: Jwk | JwkReader): ParamValues {
  const jwk = source instanceof JwkReader ? source : new JwkReader(source);
  const kty = jwk.text('kty');
  if (kty === 'RSA') return readRsa(jwk);
  if (kty === 'EC') return readEc(jwk);
  if (kty === 'OKP') return { pub: jwk.bytes('x'), ...(jwk.has('d') && { priv: jwk.bytes('d') }) };
  if (kty === 'AKP') return { pub: jwk.bytes('pub'), ...(jwk.has('priv') && { seed: jwk.bytes('priv') }) };
  throw jwk.malformed(`its "kty" is ${quote(kty)}`);
}

/**
 * Converts a key's params to a JWK of its public half, or of the whole key. `type` is `RSA`, `EC`, an OKP curve in any
 * letter case, or else the "alg" of an AKP key. An EC point must be uncompressed. The strings cannot be wiped.
 */
export function paramsToJwk(type: string, params: object, part: 'public' | 'private'): Jwk {
  const [values, isPrivate] = [params as ParamValues, part === 'private'];
  if (type === 'RSA') return writeRsa(values, isPrivate);
  if (type === 'EC') return writeEc(values, isPrivate);
  const member = (name: string): string => encodeBase64Url(exported(params, name));
  const crv = jwkCurves.OKP.find((name) => name.toUpperCase() === type.toUpperCase());
  if (crv) return { kty: 'OKP', crv, x: member('pub'), ...(isPrivate && { d: member('priv') }) };
  if (isPrivate && !values.seed) {
    const message = `a JWK holds the seed of an ${type} key, and this key has only its expanded form. Write PEM.`;
    throw new ProvenderError('ERR_KEY_INCOMPLETE', message);
  }
  return { kty: 'AKP', alg: type, pub: member('pub'), ...(isPrivate && { priv: member('seed') }) };
}

/** Returns only the members of a JWK that hold the selected part of the key, without those such as "use" and "ext". */
export function jwkPart(jwk: Jwk, part: 'public' | 'private'): Jwk {
  const members = jwkMembers[jwk.kty as keyof typeof jwkMembers];
  const names = ['kty', ...members.public, ...(part === 'private' ? [...members.private, 'oth'] : [])] as (keyof Jwk)[];
  return Object.fromEntries(names.filter((name) => jwk[name] !== undefined).map((name) => [name, jwk[name]]));
}
