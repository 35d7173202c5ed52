import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import type { Hash } from '@noble/hashes/utils.js';
import { type AlgorithmDefinition, ProvenderError, param } from '@provender/core/provider';
import { NobleState, nobleDigest } from './noble.js';

/** BLAKE2 mixes the output's length into its first state (RFC 7693, 2.5), so that cannot change later. */
class Blake2State extends NobleState {
  setParams({ size }: { size?: unknown }): void {
    if (size === undefined || size === this.hash.outputLen) return;
    throw new ProvenderError('ERR_BAD_STATE', 'the param "size" of BLAKE2 must be set before the first input.');
  }

  override clone(): Blake2State {
    return new Blake2State(this.hash.clone() as Hash<unknown>);
  }
}

function blake2(names: readonly string[], hash: typeof blake2b | typeof blake2s): AlgorithmDefinition {
  return nobleDigest(names, hash, {
    params: { size: param.uint({ min: 1, max: hash.outputLen }) },
    getParams: ({ size = hash.outputLen }) => ({ size }),
    create: ({ size = hash.outputLen }) => new Blake2State(hash.create({ dkLen: size })),
  });
}

/** RFC 7693: EVP_MD-BLAKE2(7). */
export const blake2Digests: readonly AlgorithmDefinition[] = [
  blake2(['BLAKE2S-256', 'BLAKE2s256', '1.3.6.1.4.1.1722.12.2.2.8'], blake2s),
  blake2(['BLAKE2B-512', 'BLAKE2b512', '1.3.6.1.4.1.1722.12.2.1.16'], blake2b),
];
