import { bitLength } from '@provender/asn1';
import { ProvenderError, type ProviderContext, param, type SignatureSpec, type Values } from '@provender/core/provider';
import { leftmostBits, modInverse, randomScalar } from '@provender/rules/integers';
import { checkDigest, digestParams, fetchDigest } from '../fetching/digest.js';
import { decodeSignature, encodeSignature } from './der.js';
import { signatureDigest, wrongHashLength } from './digests.js';
import { deterministicNonces, randomNonces } from './nonces.js';

/** The group arithmetic in which DSA and ECDSA differ. */
export interface DssScheme<K> {
  readonly names: readonly string[];
  /** The order of the generator: q or n. */
  order(key: K): bigint;
  /** The private key. Throws `ERR_KEY_INCOMPLETE` if there is none. */
  secret(key: K): bigint;
  /** g^k, or the x of kG, not yet reduced by the order. `nonce` is secret. */
  commit(key: K, nonce: bigint): bigint;
  /** g^u1 · y^u2, or the x of u1·G + u2·Q, not yet reduced by the order; nothing for the point at infinity. */
  combine(key: K, u1: bigint, u2: bigint): bigint | undefined;
  /** Refuses a key that cannot serve the purpose. */
  check?(key: K, purpose: string): void;
}

/** The params of DSA and ECDSA. A "nonce-type" of 1 asks for RFC 6979. */
const dssParams = { ...digestParams, 'nonce-type': param.uint({ max: 1 }) };

type DssValues = Values<typeof dssParams>;

/** In a sound group the first nonce all but always serves; in an unsound one none may. */
const MOST_ATTEMPTS = 32;

/** FIPS 186-4, 4.6 and FIPS 186-5, 6.4.1. */
function sign<K>(scheme: DssScheme<K>, key: K, hash: Uint8Array, params: DssValues, provider: ProviderContext) {
  const [order, secret] = [scheme.order(key), scheme.secret(key)];
  const z = leftmostBits(hash, bitLength(order));
  const request = { order, secret, hash };
  const nonces = params['nonce-type']
    ? deterministicNonces(request, params, provider)
    : randomNonces(request, provider);
  let attempts = 0;
  for (const nonce of nonces) {
    const r = scheme.commit(key, nonce) % order;
    // s = (bk)^-1 · (bz + bxr): the blind b keeps the nonce and the key out of arithmetic whose time varies.
    const blind = randomScalar(provider.libctx, order);
    const inverse = modInverse((blind * nonce) % order, order) ?? 0n;
    const s = (inverse * ((blind * z + ((blind * secret) % order) * r) % order)) % order;
    if (r !== 0n && s !== 0n) return encodeSignature({ r, s });
    if (++attempts === MOST_ATTEMPTS) break;
  }
  throw new ProvenderError('ERR_KEY_INVALID', `cannot sign: this ${scheme.names[0]} key's group is unsound.`);
}

/** FIPS 186-4, 4.7 and FIPS 186-5, 6.4.2. */
function verify<K>(scheme: DssScheme<K>, key: K, hash: Uint8Array, signature: Uint8Array): boolean {
  const order = scheme.order(key);
  const pair = decodeSignature(signature, order);
  const inverse = pair && modInverse(pair.s, order);
  if (!pair || !inverse) return false;
  const z = leftmostBits(hash, bitLength(order));
  const combined = scheme.combine(key, (z * inverse) % order, (pair.r * inverse) % order);
  return combined !== undefined && combined % order === pair.r;
}

/** The signature algorithm over a group, for `defineSignatureFamily`. A hash of no named digest may have any length. */
export function dssSignature<K>(scheme: DssScheme<K>): SignatureSpec<K, typeof dssParams> {
  return {
    names: scheme.names,
    params: dssParams,
    check(key, params, purpose, provider) {
      scheme.check?.(key, purpose);
      checkDigest(params, provider);
    },
    prehash: (_key, params, provider) => signatureDigest(params, provider).newCtx(),
    signDigest(key, hash, params, provider) {
      const digest = params.digest === undefined ? undefined : fetchDigest(params, provider);
      if (digest && digest.size !== hash.length) throw wrongHashLength(digest, hash);
      return sign(scheme, key, hash, params, provider);
    },
    verifyDigest(key, hash, signature, params, provider) {
      if (params.digest !== undefined && fetchDigest(params, provider).size !== hash.length) return false;
      return verify(scheme, key, hash, signature);
    },
  };
}
