import { AsymCipher, type AsymCipherCtx, type Key, type ParamValues, Select, type SignatureCtx } from '@provender/core';
import { isProvenderError } from '@provender/core/provider';
import { gcd } from '../integers/index.js';
import { type Jwk, paramsToJwk, type WebAlgorithm, webHashName } from '../jwk/index.js';
import { deriveFactors } from './factors.js';
import { type RsaKey, rsaNames } from './key.js';
import { exportRsaKey } from './key-params.js';

/**
 * Advanced: returns the JWK through which a platform imports a key. Wrong CRT values are replaced with those that
 * follow from `d`: OpenSSL falls back on `d` by itself, and other platforms fail.
 */
export function platformRsaJwk(key: RsaKey): Jwk {
  const { n, e, d, factors } = key;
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
