import type { AlgorithmDefinition } from '@provender/core/provider';
import { aesCiphers } from './aes-ciphers.js';
import { aesRfcAeads } from './aes-rfc-aeads.js';
import { ariaCiphers } from './aria-ciphers.js';
import { camelliaCiphers } from './camellia-ciphers.js';
import { chachaCiphers } from './chacha-ciphers.js';
import { nullCipher } from './null.js';
import { sm4Ciphers } from './sm4-ciphers.js';
import { tripleDesCiphers } from './triple-des-ciphers.js';
import { tripleDesWrap } from './triple-des-wrap.js';

/** Every cipher of OSSL_PROVIDER-default(7), but for the stitched TLS ones. */
export const ciphers: readonly AlgorithmDefinition[] = [
  ...aesCiphers,
  ...aesRfcAeads,
  ...ariaCiphers,
  ...camelliaCiphers,
  ...sm4Ciphers,
  ...chachaCiphers,
  ...tripleDesCiphers,
  tripleDesWrap,
  nullCipher,
];
