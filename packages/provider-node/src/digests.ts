import { createHash, type Hash } from 'node:crypto';
import { type AlgorithmDefinition, wipe } from '@provender/core/provider';
import { defineStandardDigest, defineXof, type XofState } from '@provender/rules/digests';
import { platformHashes } from './hashes.js';
import { feed, LARGEST_CALL, plain } from './platform.js';

/**
 * The platform cannot squeeze, but a copy of the hash returns any prefix of the output. Each prefix is twice as long as
 * the last, so that many small squeezes take linear time.
 */
function xofState(hash: Hash, squeezed = 0): XofState {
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
      ? defineXof(name, () => xofState(createHash(hash.id, { outputLength: 1 })))
      : defineStandardDigest(name, hash),
  );
}
