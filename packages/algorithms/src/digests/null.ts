import { type AlgorithmDefinition, type DigestState, defineDigest } from '@provender/core/provider';

function nothing(): DigestState {
  return { update() {}, final: () => new Uint8Array(0), clone: nothing };
}

/** The digest whose output is empty: `EVP_md_null`. */
export const nullDigest: AlgorithmDefinition = defineDigest({
  names: ['NULL'],
  size: 0,
  blockSize: 0,
  create: nothing,
});
