import { type AlgorithmDefinition, type ProviderContext, quote } from '@provender/core/provider';
import {
  type DigestFacts,
  defineStandardDigest,
  digestFacts,
  findOwnDigest,
  type HashState,
} from '@provender/rules/digests';
import { attemptBytes, type Bytes, own, Pieces, unsupported } from './platform.js';

/** A digest that WebCrypto has. */
export interface Hash extends DigestFacts {
  /** Its name in WebCrypto. */
  readonly id: string;
}

/** The digests of WebCrypto. A new RSA key is bound to the first by default. */
export const HASHES: readonly Hash[] = ['SHA-256', 'SHA-384', 'SHA-512', 'SHA-1'].map((id) => ({
  ...digestFacts(id),
  id,
}));

/** Returns the hash of that name. It throws `ERR_UNSUPPORTED` for any other, or if a query rules out this provider's. */
export function hashNamed(provider: ProviderContext, name: string, query?: string): Hash {
  const hash = HASHES.find(({ names }) => names.some((known) => known.toUpperCase() === name.toUpperCase()));
  if (!hash) throw unsupported(`the digest ${quote(name)}`, 'It has SHA-1, SHA-256, SHA-384 and SHA-512.');
  if (query && !findOwnDigest(provider, name, query)) throw unsupported(`a ${hash.id} that matches ${quote(query)}`);
  return hash;
}

/** Hashes a whole message with `subtle.digest`. */
export function hashWhole({ id }: Hash, message: Bytes): Promise<Bytes> {
  return attemptBytes(id, (subtle) => subtle.digest(id, message));
}

function hashing(hash: Hash, message: Pieces): HashState {
  return {
    update: (bytes) => message.add(bytes),
    final: () => message.use((whole) => hashWhole(hash, whole)),
    clone: () => hashing(hash, message.clone()),
    destroy: () => message.destroy(),
  };
}

/** SHA-1 and SHA-2. A stream is kept in memory until its end. */
export const digests: readonly AlgorithmDefinition[] = HASHES.map((hash) =>
  defineStandardDigest(hash.id, {
    create: () => hashing(hash, new Pieces()),
    digest: (bytes) => hashWhole(hash, own(bytes)),
  }),
);
