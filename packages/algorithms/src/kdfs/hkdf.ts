import { expand as nobleExpand } from '@noble/hashes/hkdf.js';
import type { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKdf,
  type ProviderContext,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { noBytes } from '../bytes/strings.js';
import { fillWithBlocks, wrongLength } from '../derivation/blocks.js';
import { nobleHashOf } from '../digests/noble.js';
import { checkDigest, type DigestValues, digestParams, fetchDigest } from '../fetching/digest.js';
import { hmacOnce, withHmac } from '../macs/hmac.js';

/** RFC 5869, 2.2, as a KDF's whole output. */
export function extractOnly(digest: Digest, salt: Uint8Array, key: Uint8Array, length: number): Uint8Array {
  if (length !== digest.size) throw wrongLength('HKDF', `exactly ${digest.size}`, length);
  return hmacOnce(digest, salt, key);
}

/** RFC 5869, 2.3. */
export function expand(digest: Digest, key: Uint8Array, info: Uint8Array, length: number): Uint8Array {
  if (length > 255 * digest.size) throw wrongLength('HKDF', `at most ${255 * digest.size}`, length);
  const hash = nobleHashOf(digest);
  // noble insists on a key as long as the digest, which OpenSSL does not.
  if (hash && key.length >= digest.size) return nobleExpand(hash, key, info, length);
  return withHmac(digest, key, (prf) =>
    fillWithBlocks(length, (counter, previous = noBytes) => prf.compute([previous, info, Uint8Array.of(counter)])),
  );
}

/** The output's length, which only extraction fixes. */
export function extractedSize(params: DigestValues & { mode?: string }, provider: ProviderContext): number | undefined {
  return params.mode === 'EXTRACT_ONLY' && params.digest ? fetchDigest(params, provider).size : undefined;
}

/** Shared with HKDF as a type of key. */
export const hkdfParams = {
  ...digestParams,
  mode: param.choice({ EXTRACT_AND_EXPAND: 0, EXTRACT_ONLY: 1, EXPAND_ONLY: 2 }),
  key: param.bytes(),
  salt: param.bytes(),
  info: param.bytes({ joined: true }),
};

/** RFC 5869: EVP_KDF-HKDF(7). */
export const hkdf: AlgorithmDefinition = defineKdf({
  names: ['HKDF'],
  params: hkdfParams,
  check: checkDigest,
  size: extractedSize,
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    const key = required(params, 'key');
    const { mode, salt = noBytes, info = noBytes } = params;
    if (mode === 'EXTRACT_ONLY') return extractOnly(digest, salt, key, length);
    if (mode === 'EXPAND_ONLY') return expand(digest, key, info, length);
    const extracted = hmacOnce(digest, salt, key);
    try {
      return expand(digest, extracted, info, length);
    } finally {
      wipe(extracted);
    }
  },
});
