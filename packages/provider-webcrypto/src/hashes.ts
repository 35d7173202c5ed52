import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  type DigestState,
  defineDigest,
  type ProviderContext,
  quote,
} from '@provender/core/provider';
import { attemptBytes, type Bytes, own, Pieces, unsupported } from './platform.js';

/** A digest that WebCrypto has. */
export interface Hash {
  /** What WebCrypto calls it. */
  readonly id: string;
  readonly names: readonly string[];
  readonly size: number;
  readonly blockSize: number;
}

/** The first is what a new RSA key is made for. */
export const HASHES: readonly Hash[] = [
  { id: 'SHA-256', size: 32, blockSize: 64, names: ['SHA2-256', 'SHA-256', 'SHA256', '2.16.840.1.101.3.4.2.1'] },
  { id: 'SHA-384', size: 48, blockSize: 128, names: ['SHA2-384', 'SHA-384', 'SHA384', '2.16.840.1.101.3.4.2.2'] },
  { id: 'SHA-512', size: 64, blockSize: 128, names: ['SHA2-512', 'SHA-512', 'SHA512', '2.16.840.1.101.3.4.2.3'] },
  { id: 'SHA-1', size: 20, blockSize: 64, names: ['SHA1', 'SHA-1', 'SSL3-SHA1', '1.3.14.3.2.26'] },
];

/** The hash of a name. A query that the caller gives for it must allow this provider's. */
export function hashNamed(provider: ProviderContext, name: string, query?: string): Hash {
  const hash = HASHES.find(({ names }) => names.some((known) => known.toUpperCase() === name.toUpperCase()));
  if (!hash) throw unsupported(`the digest ${quote(name)}`, 'It has SHA-1, SHA-256, SHA-384 and SHA-512.');
  if (query && !provider.libctx.candidates(Digest, name, query).some(({ provctx }) => provctx === provider)) {
    throw unsupported(`a ${hash.id} that matches ${quote(query)}`);
  }
  return hash;
}

/** `subtle.digest`. */
export function hashWhole({ id }: Hash, message: Bytes): Promise<Bytes> {
  return attemptBytes(id, (subtle) => subtle.digest(id, message));
}

function hashing(hash: Hash, message: Pieces): DigestState {
  return {
    update: (bytes) => message.add(bytes),
    final: () => message.use((whole) => hashWhole(hash, whole)),
    clone: () => hashing(hash, message.clone()),
    destroy: () => message.destroy(),
  };
}

/** SHA-1 and SHA-2. A stream is kept in memory until its end. */
export const digests: readonly AlgorithmDefinition[] = HASHES.map((hash) =>
  defineDigest({
    ...hash,
    algidAbsent: true,
    create: () => hashing(hash, new Pieces()),
    digest: (bytes) => hashWhole(hash, own(bytes)),
  }),
);
