import { Key, type LibCtx } from '@provender/core';
import { type Options, requireChoice, requireString } from '../calls/arguments.js';
import { toBuffer } from '../calls/bytes.js';
import { type Failure, nodeError, type Translation, translating } from '../calls/errors.js';

/** The members that Node reads and writes. It passes over the rest, such as "alg" and "use". */
const members = {
  RSA: { public: ['n', 'e'], private: ['d', 'p', 'q', 'dp', 'dq', 'qi'] },
  EC: { public: ['x', 'y', 'crv'], private: ['d'] },
  OKP: { public: ['crv', 'x'], private: ['d'] },
  AKP: { public: ['alg', 'pub'], private: ['priv'] },
};
type Kty = keyof typeof members;

const curves: Partial<Record<Kty, string[]>> = {
  EC: ['P-256', 'secp256k1', 'P-384', 'P-521'],
  OKP: ['Ed25519', 'Ed448', 'X25519', 'X448'],
};

const invalidJwk: Translation = { otherwise: [TypeError, 'ERR_CRYPTO_INVALID_JWK', 'Invalid JWK data'] };
const unsupportedCurve: Failure = [Error, 'ERR_CRYPTO_JWK_UNSUPPORTED_CURVE', 'Unsupported JWK EC curve'];
const unsupportedType: Failure = [Error, 'ERR_CRYPTO_JWK_UNSUPPORTED_KEY_TYPE', 'Unsupported JWK Key Type'];

function essentials(jwk: Options, isPrivate: boolean): Options {
  const kty = requireChoice(jwk.kty, 'key.kty', Object.keys(members) as Kty[]);
  if (curves[kty]) requireChoice(requireString(jwk.crv, 'key.crv'), 'key.crv', curves[kty]);
  const names = ['kty', ...members[kty].public, ...(isPrivate ? members[kty].private : [])];
  return Object.fromEntries(names.map((name) => [name, requireString(jwk[name], `key.${name}`)]));
}

/** Without `isPrivate`, the private members are not read. */
export function readJwk(libctx: LibCtx, jwk: Options, isPrivate: boolean): Key {
  const text = JSON.stringify(essentials(jwk, isPrivate));
  return translating(invalidJwk, () => Key.decode(libctx, text, { input: 'JWK' }));
}

/** `keyObject.export({ format: 'jwk' })`. */
export function writeJwk(key: Key, selection: 'public' | 'private'): Options {
  // A JWK cannot say that a key is only for PSS.
  if (key.is('RSA-PSS')) throw nodeError(unsupportedType);
  const otherwise = key.is('EC') ? unsupportedCurve : unsupportedType;
  const text = translating({ ERR_FETCH_UNSUPPORTED: otherwise, otherwise }, () =>
    toBuffer(key.encode({ selection, output: 'JWK' })).toString(),
  );
  const jwk = JSON.parse(text);
  if (jwk.kty === 'EC' && !curves.EC?.includes(jwk.crv)) throw nodeError(unsupportedCurve);
  // Without "oth", a key of more than two primes would be another key.
  return { ...essentials(jwk, selection === 'private'), ...(jwk.oth && { oth: jwk.oth }) };
}
