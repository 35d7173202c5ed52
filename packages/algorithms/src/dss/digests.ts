import type { Digest } from '@provender/core';
import { ProvenderError, type ProviderContext } from '@provender/core/provider';
import { type DigestValues, fetchDigest } from '../fetching/digest.js';

/** The digest that a signature's params name, by default SHA-256. */
export function signatureDigest(params: DigestValues, provider: ProviderContext): Digest {
  return fetchDigest(params, provider, 'SHA2-256');
}

/** The error for a hash that the named digest cannot have made. */
export function wrongHashLength(digest: Digest, hash: Uint8Array): ProvenderError {
  return new ProvenderError(
    'ERR_DATA_LENGTH',
    `a ${digest.name} hash has ${digest.size} bytes, not ${hash.length}. Pass the hash, or sign the message itself.`,
  );
}
