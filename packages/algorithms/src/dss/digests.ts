import type { Digest } from '@provender/core';
import type { ProviderContext } from '@provender/core/provider';
import { type DigestValues, fetchDigest } from '@provender/rules/digests';

/** The digest that a signature's params name, by default SHA-256. */
export function signatureDigest(params: DigestValues, provider: ProviderContext): Digest {
  return fetchDigest(params, provider, 'SHA2-256');
}

export { wrongHashLength } from '@provender/rules/signatures';
