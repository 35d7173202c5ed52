import type { Digest } from '@provender/core';
import { invalidParam, type ProviderContext, param, type Values } from '@provender/core/provider';
import { fetchDigest } from '../digests/index.js';
import { type PssRestrictions, type RsaKeyInfo, unsoundRsaKey } from './key.js';
import { type PaddingDigests, paddingDigests } from './mgf1.js';
import { longestSalt } from './pss.js';
import { x931Padding } from './signature-padding.js';

/** The params of an RSA signature: EVP_SIGNATURE-RSA(7). */
export const signatureParams = {
  digest: param.text(),
  properties: param.text(),
  'pad-mode': param.choice({ pkcs1: 1, none: 3, x931: 5, pss: 6 }),
  'mgf1-digest': param.text(),
  'mgf1-properties': param.text(),
  saltlen: param.textOrInt(),
};

/** The checked params of an RSA signature. */
export type SignatureValues = Values<typeof signatureParams>;

/** PSS, with its digests fetched and its salt length resolved to a number. */
export interface PssScheme extends PaddingDigests {
  readonly padding: 'pss';
  readonly saltLength: number;
  /** Verification accepts a salt of any length, and not only `saltLength`. */
  readonly isAutomatic: boolean;
  readonly params: SignatureValues;
}

/** How to sign or verify. `digest` is `undefined` only where the caller passes a hash and names no digest. */
export type RsaSignatureScheme =
  | PssScheme
  | {
      readonly padding: 'pkcs1' | 'x931' | 'none';
      readonly digest: Digest | undefined;
      readonly params: SignatureValues;
    };

/** In the order of OpenSSL's `RSA_PSS_SALTLEN_*`, from -1 down. */
const saltWords = ['digest', 'auto', 'max', 'auto-digestmax'];

/** A message is hashed with SHA-256 unless the key or the caller says otherwise. A given hash has only the key's own digest. */
export function defaultParams({ isPss, restrictions, madeFor = {} }: RsaKeyInfo, purpose: string): SignatureValues {
  if (restrictions) {
    const { digest, mgf1Digest, saltLength } = restrictions;
    return { 'pad-mode': 'pss', digest, 'mgf1-digest': mgf1Digest, saltlen: saltLength };
  }
  const digest = madeFor.digest ?? (purpose === 'sign' || purpose === 'verify' ? 'SHA2-256' : undefined);
  return { 'pad-mode': isPss || madeFor.padding === 'pss' ? 'pss' : 'pkcs1', digest };
}

export function pssScheme(key: RsaKeyInfo, params: SignatureValues, provider: ProviderContext): PssScheme {
  const { properties, saltlen = 'auto-digestmax' } = params;
  const { digest, mgf1 } = paddingDigests(params, properties, params['mgf1-properties'] ?? properties, provider);
  if (typeof saltlen === 'number' && saltlen >= 0) {
    return { padding: 'pss', digest, mgf1, saltLength: saltlen, isAutomatic: false, params };
  }
  const word = typeof saltlen === 'number' ? saltWords[-saltlen - 1] : saltlen;
  if (!saltWords.includes(word)) throw invalidParam('saltlen', `a number of bytes or one of ${saltWords.join(', ')}`);
  const longest = Math.max(longestSalt(key, digest.size), 0);
  const saltLength =
    word === 'digest' ? digest.size : word === 'auto-digestmax' ? Math.min(digest.size, longest) : longest;
  return { padding: 'pss', digest, mgf1, saltLength, isAutomatic: word.startsWith('auto'), params };
}

export function signatureScheme(
  key: RsaKeyInfo,
  params: SignatureValues,
  provider: ProviderContext,
): RsaSignatureScheme {
  const padding = params['pad-mode'] ?? 'pkcs1';
  if (padding === 'pss') return pssScheme(key, params, provider);
  const isRaw = params.digest === undefined || padding === 'none';
  return { padding, digest: isRaw ? undefined : fetchDigest(params, provider), params };
}

function checkRestrictions(key: RsaKeyInfo, allowed: PssRestrictions, scheme: PssScheme, purpose: string): void {
  const reason = 'as this RSA-PSS key requires';
  if (!scheme.digest.is(allowed.digest)) throw invalidParam('digest', `${allowed.digest}, ${reason}`);
  if (!scheme.mgf1.is(allowed.mgf1Digest)) throw invalidParam('mgf1-digest', `${allowed.mgf1Digest}, ${reason}`);
  if (allowed.saltLength > longestSalt(key, scheme.digest.size)) throw unsoundRsaKey('its salt length does not fit');
  if (scheme.saltLength < allowed.saltLength || (scheme.isAutomatic && purpose.startsWith('verify'))) {
    throw invalidParam('saltlen', `a fixed length of at least ${allowed.saltLength}, ${reason}`);
  }
}

/** Returns the scheme, or throws for params that do not suit the key, the purpose or each other. */
export function checkedScheme(
  key: RsaKeyInfo,
  params: SignatureValues,
  purpose: string,
  provider: ProviderContext,
): RsaSignatureScheme {
  const { restrictions } = key;
  if (params['pad-mode'] === 'pss') {
    if (purpose === 'verify-recover') throw invalidParam('pad-mode', 'pkcs1, x931 or none: PSS hides what was signed');
    if (restrictions && restrictions.saltLength < 0) throw unsoundRsaKey('its salt length is negative');
    const scheme = pssScheme(key, params, provider);
    if (restrictions) checkRestrictions(key, restrictions, scheme, purpose);
    return scheme;
  }
  if (key.isPss) throw invalidParam('pad-mode', 'pss for an RSA-PSS key');
  if (params.saltlen !== undefined || params['mgf1-digest'] !== undefined) {
    throw invalidParam(params.saltlen === undefined ? 'mgf1-digest' : 'saltlen', 'left out unless "pad-mode" is pss');
  }
  if (params['pad-mode'] === 'none' && params.digest !== undefined && params.digest !== key.madeFor?.digest) {
    throw invalidParam('pad-mode', 'pkcs1, pss or x931 where there is a digest: none signs only a whole block');
  }
  const scheme = signatureScheme(key, params, provider);
  // PKCS#1 v1.5 is the default, and a later param may still replace it, so only X9.31 can refuse a digest this early.
  if (scheme.digest && scheme.padding === 'x931') x931Padding.identifiers(scheme.digest);
  return scheme;
}
