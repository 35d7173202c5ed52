import { createHash, type Hash } from 'node:crypto';
import {
  type AlgorithmDefinition,
  type DigestState,
  defineDigest,
  latin1ToBytes,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { hashWhole, type PlatformHash, platformHashes } from './hashes.js';
import { feed, plain, unsupported } from './platform.js';

const xofParams = { xoflen: param.uint({ max: 2 ** 31 - 1 }) };

function fixedState(hash: Hash): DigestState {
  return {
    update: (bytes) => feed(hash, bytes),
    final: () => latin1ToBytes(hash.digest('binary')),
    clone: () => fixedState(hash.copy()),
  };
}

/** The platform cannot squeeze, but a copy of the hash gives any prefix of the output. It is asked for twice as much each time. */
function xofState(hash: Hash, squeezed = 0): DigestState<typeof xofParams> {
  const prefix = (outputLength: number): Uint8Array => plain(hash.copy({ outputLength }).digest());
  let known: Uint8Array = new Uint8Array(0);
  return {
    update: (bytes) => feed(hash, bytes),
    final: (params) => prefix(required(params, 'xoflen')),
    squeeze(length) {
      squeezed += length;
      if (squeezed > known.length) {
        wipe(known);
        known = prefix(Math.max(squeezed, 2 * known.length));
      }
      return known.slice(squeezed - length, squeezed);
    },
    clone: () => xofState(hash.copy({ outputLength: 1 }), squeezed),
    destroy: () => wipe(known),
  };
}

function define({ id, names, size, blockSize, xof }: PlatformHash): AlgorithmDefinition {
  const facts = { names, size, blockSize, xof, algidAbsent: /^sha/.test(id) };
  if (xof)
    return defineDigest({ ...facts, params: xofParams, create: () => xofState(createHash(id, { outputLength: 1 })) });
  return defineDigest({
    ...facts,
    params: id.startsWith('blake2') ? { size: param.uint({ min: 1, max: size }) } : undefined,
    create(params) {
      if ((params.size ?? size) !== size) throw unsupported('BLAKE2 with a shorter output');
      return fixedState(createHash(id));
    },
    digest: (bytes) => latin1ToBytes(hashWhole(id, bytes)),
  });
}

export function digests(): AlgorithmDefinition[] {
  return platformHashes().map(define);
}
