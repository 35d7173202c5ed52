import { type AlgorithmDefinition, type CipherState, copyBytes, defineCipher } from '@provender/core/provider';

const passThrough: CipherState = { update: copyBytes, clone: () => passThrough };

/** The cipher that changes nothing: EVP_CIPHER-NULL(7). */
export const nullCipher: AlgorithmDefinition = defineCipher({
  names: ['NULL'],
  keyLength: 0,
  create: () => passThrough,
});
