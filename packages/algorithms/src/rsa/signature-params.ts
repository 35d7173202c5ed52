import type { Digest } from '@provender/core';
import { invalidParam, type ProviderContext, param, type Values } from '@provender/core/provider';
import { fetchDigest } from '../fetching/digest.js';
import { type PssRestrictions, type RsaKey, unsoundKey } from './key.js';
import type { PaddingDigests } from './mgf1.js';
import { longestSalt } from './pss.js';

/** EVP_SIGNATURE-RSA(7). */
export const signatureParams = {
  digest: param.text(),
  properties: param.text(),
  'pad-mode': param.choice({ pkcs1: 1, none: 3, x931: 5, pss: 6 }),
  'mgf1-digest': param.text(),
  'mgf1-properties': param.text(),
  saltlen: param.textOrInt(),
};

/** The values of `signatureParams`. */
export type SignatureValues = Values<typeof signatureParams>;

/** What the params of PSS come to. */
export interface PssSettings extends PaddingDigests {
  /** For signing. */
  readonly saltLength: number;
  /** Verification takes a salt of any length. */
  readonly isAutomatic: boolean;
}

/** In the order of OpenSSL's `RSA_PSS_SALTLEN_*`, from -1 down. */
const saltWords = ['digest', 'auto', 'max', 'auto-digestmax'];

/** A message is hashed with SHA-256 unless the key or the caller says otherwise. A given hash has no default. */
export function defaultParams({ isPss, restrictions }: RsaKey, purpose: string): SignatureValues {
  if (restrictions) {
    const { digest, mgf1Digest, saltLength } = restrictions;
    return { 'pad-mode': 'pss', digest, 'mgf1-digest': mgf1Digest, saltlen: saltLength };
  }
  const digest = purpose === 'sign' || purpose === 'verify' ? 'SHA2-256' : undefined;
  return { 'pad-mode': isPss ? 'pss' : 'pkcs1', digest };
}

/** The digest that the params name, if any. */
export function namedDigest(params: SignatureValues, provider: ProviderContext): Digest | undefined {
  return params.digest === undefined ? undefined : fetchDigest(params, provider);
}

/** As in PKCS#1, a hash of no named digest is taken to be SHA-1, and MGF1 follows the digest. */
export function pssSettings(key: RsaKey, params: SignatureValues, provider: ProviderContext): PssSettings {
  const { properties, saltlen = 'auto-digestmax', 'mgf1-digest': mgf1Name } = params;
  const digest = fetchDigest({ digest: params.digest ?? 'SHA1', properties }, provider);
  const mgf1Choice = { digest: mgf1Name, properties: params['mgf1-properties'] ?? properties };
  const digests = { digest, mgf1: mgf1Name === undefined ? digest : fetchDigest(mgf1Choice, provider) };
  if (typeof saltlen === 'number' && saltlen >= 0) return { ...digests, saltLength: saltlen, isAutomatic: false };

  const word = typeof saltlen === 'number' ? saltWords[-saltlen - 1] : saltlen;
  if (!saltWords.includes(word)) throw invalidParam('saltlen', `a number of bytes or one of ${saltWords.join(', ')}`);
  const longest = Math.max(longestSalt(key, digest.size), 0);
  const saltLength =
    word === 'digest' ? digest.size : word === 'auto-digestmax' ? Math.min(digest.size, longest) : longest;
  return { ...digests, saltLength, isAutomatic: word.startsWith('auto') };
}

function checkRestrictions(key: RsaKey, allowed: PssRestrictions, settings: PssSettings, purpose: string): void {
  const reason = 'as this RSA-PSS key requires';
  if (!settings.digest.is(allowed.digest)) throw invalidParam('digest', `${allowed.digest}, ${reason}`);
  if (!settings.mgf1.is(allowed.mgf1Digest)) throw invalidParam('mgf1-digest', `${allowed.mgf1Digest}, ${reason}`);
  if (allowed.saltLength > longestSalt(key, settings.digest.size)) throw unsoundKey('its salt length does not fit');
  if (settings.saltLength < allowed.saltLength || (settings.isAutomatic && purpose.startsWith('verify'))) {
    throw invalidParam('saltlen', `a fixed length of at least ${allowed.saltLength}, ${reason}`);
  }
}

/** Refuses params that do not suit the key, the purpose or each other. */
export function checkParams(key: RsaKey, params: SignatureValues, purpose: string, provider: ProviderContext): void {
  const { restrictions } = key;
  if (params['pad-mode'] === 'pss') {
    if (purpose === 'verify-recover') throw invalidParam('pad-mode', 'pkcs1, x931 or none: PSS hides what was signed');
    if (restrictions && restrictions.saltLength < 0) throw unsoundKey('its salt length is negative');
    const settings = pssSettings(key, params, provider);
    if (restrictions) checkRestrictions(key, restrictions, settings, purpose);
    return;
  }
  if (key.isPss) throw invalidParam('pad-mode', 'pss for an RSA-PSS key');
  for (const name of ['saltlen', 'mgf1-digest'] as const) {
    if (params[name] !== undefined) throw invalidParam(name, 'left out unless "pad-mode" is pss');
  }
  if (params['pad-mode'] === 'none' && params.digest !== undefined) {
    throw invalidParam('pad-mode', 'pkcs1, pss or x931 where there is a digest: none signs only a whole block');
  }
}
