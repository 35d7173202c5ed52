import { type AlgorithmDefinition, concatBytes, type ProviderContext, quote, wipe } from '@provender/core/provider';
import {
  type DigestFacts,
  defineStandardDigest,
  digestFacts,
  findOwnDigest,
  type HashState,
} from '@provender/rules/digests';
import { attemptBytes, type Bytes, own, unsupported } from './platform.js';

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

/** WebCrypto takes whole messages, so a stream is kept until its end. `finish` is then called with it and the key. */
export function collecting(
  finish: (message: Bytes, key: Uint8Array) => Promise<Bytes>,
  key: Uint8Array = new Uint8Array(0),
  pieces: Uint8Array[] = [],
): HashState {
  return {
    update: (bytes) => void pieces.push(own(bytes)),
    final() {
      const message = concatBytes(pieces) as Bytes;
      return finish(message, key).finally(() => wipe(message));
    },
    clone: () => collecting(finish, own(key), pieces.map(own)),
    destroy() {
      for (const secret of [key, ...pieces.splice(0)]) wipe(secret);
    },
  };
}

/** SHA-1 and SHA-2. A stream is kept in memory until its end. */
export const digests: readonly AlgorithmDefinition[] = HASHES.map(({ id }) => {
  const hash = (message: Bytes): Promise<Bytes> => attemptBytes(id, (subtle) => subtle.digest(id, message));
  return defineStandardDigest(id, { create: () => collecting(hash), digest: (bytes) => hash(own(bytes)) });
});
