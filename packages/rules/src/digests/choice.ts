import { Digest } from '@provender/core';
import { ProvenderError, type ProviderContext, param, required, type Values } from '@provender/core/provider';
import { type DigestFacts, findDigestFacts } from './facts.js';

/** The params by which another algorithm names the digest that it builds on. */
export const digestParams = { digest: param.text(), properties: param.text() };

/** The values of `digestParams`. */
export type DigestValues = Readonly<Values<typeof digestParams>>;

/**
 * Fetches the digest that params name, under the context's default properties and the param "properties". It throws
 * `ERR_PARAM_INVALID` for an XOF and for the NULL digest.
 */
export function fetchDigest(params: DigestValues, provider: ProviderContext, byDefault?: string): Digest {
  const name = params.digest ?? byDefault ?? required(params, 'digest');
  const digest = provider.fetch(Digest, name, params.properties);
  if (!digest.isXof && digest.size > 0) return digest;
  throw new ProvenderError(
    'ERR_PARAM_INVALID',
    `${digest.name} has no fixed length of output, so it cannot be used here. Choose a digest such as SHA256.`,
  );
}

/** Throws as `fetchDigest` does, if params name a digest. Use it as a definition's `check`. */
export function checkDigest(params: DigestValues, provider: ProviderContext): void {
  if (params.digest !== undefined) fetchDigest(params, provider);
}

function fixedLengthFacts({ names }: { readonly names: readonly string[] }): DigestFacts | undefined {
  const facts = findDigestFacts(names[0]);
  return facts && !facts.xof && facts.size > 0 ? facts : undefined;
}

/**
 * Returns the facts of the provider's own digest of that name, for a back end that hashes internally. It returns
 * `undefined` if the provider has none of fixed length, or if the default properties or the query rule it out.
 */
export function findOwnDigest(provider: ProviderContext, name: string, query?: string): DigestFacts | undefined {
  for (const candidate of provider.libctx.candidates(Digest, name, query)) {
    if (candidate.provctx === provider) return candidate.memo(fixedLengthFacts);
  }
  return undefined;
}
