import { Digest } from '@provender/core';
import {
  concatBytes,
  invalidParam,
  type ProviderContext,
  param,
  quote,
  required,
  type Values,
  wipe,
} from '@provender/core/provider';

/** The params that choose the digest under a MAC, KDF or DRBG. */
export const digestParams = { digest: param.text(), properties: param.text() };

export type DigestValues = Values<typeof digestParams>;

/** The digest that params name, which must have an output of fixed, nonzero length. */
export function fetchDigest(params: DigestValues, provider: ProviderContext, byDefault?: string): Digest {
  const name = params.digest ?? byDefault ?? required(params, 'digest');
  const digest = provider.fetch(Digest, name, params.properties);
  if (digest.isXof || digest.size === 0) {
    throw invalidParam('digest', `a digest with an output of fixed length, which ${quote(name)} is not`);
  }
  return digest;
}

/** Refuses an unfit digest as soon as it is named. */
export function checkDigest(params: DigestValues, provider: ProviderContext): void {
  if (params.digest !== undefined) fetchDigest(params, provider);
}

/** The digest of some byte strings, one after the other. */
export function hashParts(digest: Digest, parts: readonly Uint8Array[]): Uint8Array {
  const joined = concatBytes(parts);
  const output = digest.digest(joined);
  wipe(joined);
  return output;
}

/** Hashes the parts, then hashes the result again until there have been `count` hashes. */
export function hashRepeatedly(digest: Digest, parts: readonly Uint8Array[], count: number): Uint8Array {
  let output = hashParts(digest, parts);
  for (let done = 1; done < count; done++) {
    const previous = output;
    output = digest.digest(previous);
    previous.fill(0);
  }
  return output;
}
