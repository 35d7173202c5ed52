import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import {
  defineRsaCipher,
  defineRsaKem,
  defineRsaKeys,
  defineRsaSignatures,
  type RsaPrimitives,
} from '@provender/rules/rsa';
import { generateNumbers } from './generate.js';
import { privateRaw, type RsaKey } from './private-operation.js';

export { pssLengths } from '@provender/rules/rsa';
export type { RsaKey } from './private-operation.js';

const raw: RsaPrimitives<RsaKey> = {
  backend: 'this provider',
  describe: (key) => key,
  privateRaw,
  checksResults: true,
};

/** RSA and RSA-PSS keys, and their signatures, encryption and key encapsulation, in `bigint` arithmetic. */
export const rsaAlgorithms: readonly AlgorithmDefinition[] = [
  ...defineRsaKeys<RsaKey>({
    generate: generateNumbers,
    adopt: (key, { libctx }) => ({ ...key, libctx, blinding: undefined }),
  }),
  ...defineRsaSignatures(raw),
  defineRsaCipher({ ...raw, rejectionHashes: { sha256, hmacSha256: (key, bytes) => hmac(sha256, key, bytes) } }),
  defineRsaKem(raw),
];
