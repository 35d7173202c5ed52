import crypto from 'node:crypto';
import { latin1ToBytes, type ProviderContext } from '@provender/core/provider';
import { type DigestFacts, digestFacts, fetchDigest, findOwnDigest, type HashState } from '@provender/rules/digests';
import { feed, LARGEST_CALL, lazily, succeeds, unsupported } from './platform.js';

/** A hash that the platform has, with its primitives. */
export interface PlatformHash extends DigestFacts {
  /** Its name in `node:crypto`. */
  readonly id: string;
  create(): HashState;
  digest(bytes: Uint8Array): Uint8Array;
}

const IDS =
  'sha256 sha384 sha512 sha224 sha512-224 sha512-256 sha3-224 sha3-256 sha3-384 sha3-512 shake128 shake256 ' +
  'sha1 md5 blake2b512 blake2s256 ripemd160 sm3';

// Results are asked for as Latin-1 strings, which cost a quarter of what a `Buffer` does.
function running(hash: crypto.Hash): HashState {
  return {
    update: (bytes) => feed(hash, bytes),
    final: () => latin1ToBytes(hash.digest('binary')),
    clone: () => running(hash.copy()),
  };
}

function platformHash(id: string): PlatformHash {
  const create = (): HashState => running(crypto.createHash(id));
  function digest(bytes: Uint8Array): Uint8Array {
    if (crypto.hash !== undefined && bytes.length <= LARGEST_CALL)
      return latin1ToBytes(crypto.hash(id, bytes, 'binary'));
    const hash = create();
    hash.update(bytes);
    return hash.final() as Uint8Array;
  }
  return { ...digestFacts(id), id, create, digest };
}

function works({ id, size, xof }: PlatformHash): boolean {
  return succeeds(() =>
    xof
      ? crypto.createHash(id, { outputLength: 1 }).copy({ outputLength: 7 }).digest().length === 7
      : crypto.createHash(id).copy().digest().length === size,
  );
}

/** Returns the hashes that the running platform computes, by their main names. */
export const platformHashes: () => ReadonlyMap<string, PlatformHash> = lazily(() => {
  const hashes = IDS.split(' ').map(platformHash).filter(works);
  return new Map(hashes.map((hash) => [hash.names[0], hash]));
});

/** Returns the platform's hash of that name. It throws unless the default properties and the query allow it. */
export function chosenHash(provider: ProviderContext, digest: string, properties: string | undefined): PlatformHash {
  const own = findOwnDigest(provider, digest, properties);
  const hash = own && platformHashes().get(own.names[0]);
  if (hash) return hash;
  throw unsupported(`the ${fetchDigest({ digest, properties }, provider).name} that was asked for`);
}
