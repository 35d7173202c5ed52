import { type AlgorithmDefinition, copyBytes } from '@provender/core/provider';
import { type CipherStream, defineCiphers, nullRules } from '@provender/rules/ciphers';
import { aesCiphers } from './aes-ciphers.js';
import { aesRfcAeads } from './aes-rfc-aeads.js';
import { ariaCiphers } from './aria-ciphers.js';
import { camelliaCiphers } from './camellia-ciphers.js';
import { chachaCiphers } from './chacha-ciphers.js';
import { sm4Ciphers } from './sm4-ciphers.js';
import { tripleDesCiphers } from './triple-des-ciphers.js';
import { tripleDesWrap } from './triple-des-wrap.js';

const passThrough: CipherStream = { update: copyBytes, clone: () => passThrough, destroy() {} };

/** Every cipher of OSSL_PROVIDER-default(7), except the stitched TLS ones. */
export const ciphers: readonly AlgorithmDefinition[] = [
  ...aesCiphers,
  ...aesRfcAeads,
  ...ariaCiphers,
  ...camelliaCiphers,
  ...sm4Ciphers,
  ...chachaCiphers,
  ...tripleDesCiphers,
  ...tripleDesWrap,
  ...defineCiphers(nullRules(), () => ({ start: () => passThrough })),
];
