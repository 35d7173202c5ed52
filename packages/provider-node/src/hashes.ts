import crypto from 'node:crypto';
import { type AlgorithmDefinition, latin1ToBytes, type ProviderContext, wipe } from '@provender/core/provider';
import {
  type DigestFacts,
  defineStandardDigest,
  defineXof,
  digestFacts,
  fetchDigest,
  findOwnDigest,
  type HashState,
  type XofState,
} from '@provender/rules/digests';
import { feed, LARGEST_CALL, lazily, plain, succeeds, unsupported } from './platform.js';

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

/**
 * The platform cannot squeeze, but a copy of the hash returns any prefix of the output. Each prefix is twice as long as
 * the last, so that many small squeezes take linear time.
 */
function xofState(hash: crypto.Hash, squeezed = 0): XofState {
  let prefix: Uint8Array = new Uint8Array(0);
  return {
    update: (bytes) => feed(hash, bytes),
    squeeze(length) {
      const end = squeezed + length;
      if (end > prefix.length) {
        const outputLength = Math.max(end, Math.min(2 * prefix.length, LARGEST_CALL));
        const longer = plain(hash.copy({ outputLength }).digest());
        wipe(prefix);
        prefix = longer;
      }
      squeezed = end;
      return prefix.slice(end - length, end);
    },
    clone: () => xofState(hash.copy({ outputLength: 1 }), squeezed),
    destroy: () => wipe(prefix),
  };
}

/** Returns the digests that the running platform computes. */
export function digests(): AlgorithmDefinition[] {
  return [...platformHashes()].map(([name, hash]) =>
    hash.xof
      ? defineXof(name, () => xofState(crypto.createHash(hash.id, { outputLength: 1 })))
      : defineStandardDigest(name, hash),
  );
}
