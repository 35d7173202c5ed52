import { Digest } from '@provender/core';
import { ProvenderError, type ProviderContext } from '@provender/core/provider';

/** The params that choose a signature's digest. */
export interface DigestChoice {
  readonly digest?: string;
  readonly properties?: string;
}

/** Fetches a digest of fixed length, by default SHA-256. */
export function fetchDigest(provider: ProviderContext, { digest = 'SHA2-256', properties }: DigestChoice): Digest {
  const fetched = provider.fetch(Digest, digest, properties);
  if (!fetched.isXof && fetched.size > 0) return fetched;
  throw new ProvenderError(
    'ERR_PARAM_INVALID',
    `${fetched.name} has no fixed length of output, so it cannot be used here. Choose a digest such as SHA256.`,
  );
}

/** The error for a hash that the named digest cannot have made. */
export function wrongHashLength(digest: Digest, hash: Uint8Array): ProvenderError {
  return new ProvenderError(
    'ERR_DATA_LENGTH',
    `a ${digest.name} hash has ${digest.size} bytes, not ${hash.length}. Pass the hash, or sign the message itself.`,
  );
}
