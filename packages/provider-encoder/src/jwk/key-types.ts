import { bytesToBigint } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { concatBytes, type EncodeRequest, ProvenderError, quote, wipe } from '@provender/core/provider';
import { field } from '../key-types/key-type.js';
import { rowForCurve, uncompressedPoint } from '../key-types/plain-keys.js';
import { base64url, base64urlInteger, type Members, malformedJwk } from './members.js';

/** How the keys of one type are spelt as a JWK. */
export interface JwkType {
  readonly type: string;
  readonly kty: string;
  /** The member that tells it from others of its "kty", and the values that this may have. */
  readonly selector?: { readonly member: string; readonly values: readonly string[] };
  read(members: Members): ParamValues;
  /** Every member but "kty". */
  write(key: ParamValues, request: Pick<EncodeRequest, 'libctx' | 'part'>): Record<string, unknown>;
}

type Spelling = Readonly<Record<string, string>>;

const RSA_PUBLIC: Spelling = { n: 'n', e: 'e' };
const RSA_FACTORS: Spelling = {
  p: 'rsa-factor1',
  q: 'rsa-factor2',
  dp: 'rsa-exponent1',
  dq: 'rsa-exponent2',
  qi: 'rsa-coefficient1',
};
/** OpenSSL's params have names for ten primes. */
const MOST_OTHER_PRIMES = 8;

function otherPrime(index: number): Spelling {
  return { r: `rsa-factor${index + 3}`, d: `rsa-exponent${index + 3}`, t: `rsa-coefficient${index + 2}` };
}

function readIntegers(members: Members, spelling: Spelling, isOptional = false): ParamValues {
  const present = Object.entries(spelling).filter(([member]) => !isOptional || members.has(member));
  return Object.fromEntries(present.map(([member, name]) => [name, members.integer(member)]));
}

function writeIntegers(key: ParamValues, spelling: Spelling): Record<string, string> {
  const entries = Object.entries(spelling);
  return Object.fromEntries(entries.map(([member, name]) => [member, base64urlInteger(field(key, name))]));
}

/** RFC 7518, 6.3. The key manager derives the factors where there is only "d". */
const rsa: JwkType = {
  type: 'RSA',
  kty: 'RSA',
  read(members) {
    const key = readIntegers(members, RSA_PUBLIC);
    if (!['d', ...Object.keys(RSA_FACTORS)].some((name) => members.has(name))) return key;
    if (members.has('p') !== members.has('q')) throw malformedJwk('it has only one of "p" and "q"');
    const others = members.objects('oth', MOST_OTHER_PRIMES).map((each, at) => readIntegers(each, otherPrime(at)));
    return Object.assign(key, { d: members.integer('d') }, readIntegers(members, RSA_FACTORS, true), ...others);
  },
  write(key, { part }) {
    if (part === 'public') return writeIntegers(key, RSA_PUBLIC);
    const oth: object[] = [];
    while (key[otherPrime(oth.length).r] !== undefined) oth.push(writeIntegers(key, otherPrime(oth.length)));
    const factors = key[RSA_FACTORS.p] === undefined ? {} : RSA_FACTORS;
    return { ...writeIntegers(key, { ...RSA_PUBLIC, d: 'd', ...factors }), ...(oth.length > 0 && { oth }) };
  },
};

/** RFC 7518, 6.2.1.1 and RFC 8812, 3.1. */
const CURVES = [
  { group: 'P-256', size: 32 },
  { group: 'P-384', size: 48 },
  { group: 'P-521', size: 66 },
  { group: 'secp256k1', size: 32 },
];

const ec: JwkType = {
  type: 'EC',
  kty: 'EC',
  selector: { member: 'crv', values: CURVES.map(({ group }) => group) },
  read(members) {
    const [{ group, size }] = CURVES.filter((curve) => curve.group === members.text('crv'));
    const pub = concatBytes([Uint8Array.of(4), members.fixedWidth('x', size), members.fixedWidth('y', size)]);
    if (!members.has('d')) return { group, pub };
    const scalar = members.fixedWidth('d', size);
    const priv = bytesToBigint(scalar);
    wipe(scalar);
    return { group, pub, priv };
  },
  write(key, request) {
    const { group: crv, size } = rowForCurve(CURVES, key, 'JWK');
    const point = uncompressedPoint(request, key);
    const d = request.part === 'private' ? base64urlInteger(field(key, 'priv'), size) : undefined;
    return { crv, x: base64url(point.subarray(1, 1 + size)), y: base64url(point.subarray(1 + size)), d };
  },
};

/** RFC 8037, 2. */
function okp(crv: string): JwkType {
  return {
    type: crv.toUpperCase(),
    kty: 'OKP',
    selector: { member: 'crv', values: [crv] },
    read: (members) => ({ pub: members.bytes('x'), ...(members.has('d') && { priv: members.bytes('d') }) }),
    write: (key, { part }) => ({
      crv,
      x: base64url(field(key, 'pub')),
      d: part === 'private' ? base64url(field(key, 'priv')) : undefined,
    }),
  };
}

/** An algorithm key pair, whose "priv" is the seed. */
function akp(alg: string): JwkType {
  return {
    type: alg,
    kty: 'AKP',
    selector: { member: 'alg', values: [alg] },
    read: (members) => ({ pub: members.bytes('pub'), ...(members.has('priv') && { seed: members.bytes('priv') }) }),
    write(key, { part }) {
      if (part === 'private' && !key.seed) {
        const message = `a JWK holds the seed of an ${alg} key, and this key has only its expanded form. Write PEM.`;
        throw new ProvenderError('ERR_KEY_INCOMPLETE', message);
      }
      const priv = part === 'private' ? base64url(field(key, 'seed')) : undefined;
      return { alg, pub: base64url(field(key, 'pub')), priv };
    },
  };
}

/** Every type of key that has a form as a JWK. */
export const jwkTypes: readonly JwkType[] = [
  rsa,
  ec,
  ...['Ed25519', 'Ed448', 'X25519', 'X448'].map(okp),
  ...['ML-DSA-44', 'ML-DSA-65', 'ML-DSA-87', 'ML-KEM-512', 'ML-KEM-768', 'ML-KEM-1024'].map(akp),
];

/** The type of a JWK, or the error that says why it has none of ours. */
export function typeOfJwk(members: Members): JwkType | ProvenderError {
  const kty = members.text('kty');
  if (kty === 'oct') {
    const message = 'this JWK is a symmetric secret ("kty" is "oct"), not a public or private key.';
    return new ProvenderError('ERR_KEY_TYPE_UNKNOWN', `${message} Its bytes are the base64url in its member "k".`);
  }
  const family = jwkTypes.filter((each) => each.kty === kty);
  const found = family.find(({ selector }) => !selector || selector.values.includes(members.text(selector.member)));
  if (found) return found;
  const member = family[0]?.selector?.member ?? 'kty';
  const known = family.length > 0 ? family.flatMap((each) => each.selector?.values) : jwkTypes.map((each) => each.kty);
  return new ProvenderError(
    'ERR_KEY_TYPE_UNKNOWN',
    `this JWK's "${member}" is ${quote(members.text(member))}. Those that can be read: ${[...new Set(known)].join(', ')}.`,
  );
}
