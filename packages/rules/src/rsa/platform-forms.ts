import { AsymCipher, type AsymCipherCtx, type Key, type ParamValues, Select, type SignatureCtx } from '@provender/core';
import { isProvenderError } from '@provender/core/provider';
import { unsupported } from '../backend/index.js';
import { gcd } from '../integers/index.js';
import { type Jwk, paramsToJwk, type WebAlgorithm, webHashName } from '../jwk/index.js';
import { deriveFactors } from './factors.js';
import { isUsableRsaKey, type RsaKey, rsaNames } from './key.js';
import { exportRsaKey } from './key-params.js';

/** With wrong primes OpenSSL falls back on `d`, as the default provider does, but not if they are out of range. */
function hasFitPrimes({ n, factors }: RsaKey): boolean {
  if (factors.length !== 2) return false;
  const [{ prime: p }, { prime: q, coefficient = 0n }] = factors;
  return [p, q].every((prime) => prime % 2n === 1n && prime > 1n && prime < n) && (p * q === n || coefficient < p);
}

/**
 * Advanced: returns the JWK through which a platform imports a key, or throws `ERR_UNSUPPORTED` for a usable key of a
 * shape that platforms get wrong. Wrong CRT values are replaced with those that follow from `d`: OpenSSL falls back on
 * `d` by itself, and other platforms fail.
 */
export function platformRsaJwk(backend: string, key: RsaKey): Jwk {
  const { n, e, d, bits, factors } = key;
  if (isUsableRsaKey(key) && (bits < 512 || e >= 2n ** 64n || (d !== undefined && !hasFitPrimes(key)))) {
    throw unsupported(backend, 'RSA keys below 512 bits, with e above 64 bits, or with other than two known primes');
  }
  const [p, q] = factors.map(({ prime }) => prime);
  const isRepairable = d !== undefined && factors.length === 2 && p > 1n && q > 1n && p * q === n;
  const coefficient = factors[1]?.coefficient ?? 0n;
  const isRight = (): boolean =>
    coefficient < p &&
    factors.every(({ prime, exponent }) => exponent < prime && (e * exponent) % (prime - 1n) === 1n) &&
    (q * coefficient) % p === 1n;
  const numbers = isRepairable && !isRight() && gcd(p, q) === 1n ? { ...key, factors: deriveFactors([p, q], d) } : key;
  return paramsToJwk('RSA', exportRsaKey(numbers, Select.keypair), d === undefined ? 'public' : 'private');
}

/** WebCrypto's algorithm for each "pad-mode". */
const webRsaNames = { pkcs1: 'RSASSA-PKCS1-v1_5', pss: 'RSA-PSS', oaep: 'RSA-OAEP' } as const;

async function startingParams(opening: Promise<SignatureCtx | AsymCipherCtx>): Promise<ParamValues> {
  const ctx = await opening.catch((error) => {
    // A key that no provider will use for this operation has no defaults for it.
    if (!isProvenderError(error)) throw error;
  });
  return ctx ? ctx.getParamsAsync().finally(() => ctx.dispose()) : {};
}

/**
 * Advanced: completes a WebCrypto algorithm with the padding and the digest that an RSA key uses when the caller names
 * none. That is OAEP for a key that was made for it, and otherwise the padding of its signatures. A member stays
 * `undefined` if the key has no default for it.
 */
export async function completeRsaAlgorithm(key: Key, asked: WebAlgorithm): Promise<WebAlgorithm> {
  const method = AsymCipher.fetchAsync(key.libctx, rsaNames[0]);
  const cipher = await startingParams(method.then((found) => found.newCtxAsync('encrypt', key)));
  const isForOaep = cipher['pad-mode'] === 'oaep';
  const own = isForOaep ? cipher : await startingParams(key.newSignatureCtxAsync('verify'));
  const { name = webRsaNames[own['pad-mode'] as keyof typeof webRsaNames] } = asked;
  const digest = own.digest ?? (isForOaep && name.toUpperCase() === webRsaNames.oaep ? 'SHA1' : undefined);
  return { name, hash: asked.hash ?? webHashName(digest as string | undefined) };
}
