import { Digest } from '@provender/core';
import { ProvenderError, type ProviderContext, param, required, type Values } from '@provender/core/provider';

/** The params that choose the digest under another algorithm. */
export const digestParams = { digest: param.text(), properties: param.text() };

/** The values of `digestParams`. */
export type DigestValues = Values<typeof digestParams>;

/** The digest that params name, which must have an output of fixed, nonzero length. */
export function fetchDigest(params: DigestValues, provider: ProviderContext, byDefault?: string): Digest {
  const name = params.digest ?? byDefault ?? required(params, 'digest');
  const digest = provider.fetch(Digest, name, params.properties);
  if (!digest.isXof && digest.size > 0) return digest;
  throw new ProvenderError(
    'ERR_PARAM_INVALID',
    `${digest.name} has no fixed length of output, so it cannot be used here. Choose a digest such as SHA256.`,
  );
}

/** Refuses an unfit digest as soon as it is named. */
export function checkDigest(params: DigestValues, provider: ProviderContext): void {
  if (params.digest !== undefined) fetchDigest(params, provider);
}
