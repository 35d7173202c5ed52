import type { AlgorithmDefinition } from '@provender/core/provider';
import { aesCiphers } from './aes-ciphers.js';
import { aesRfcAeads } from './aes-rfc-aeads.js';
import { chachaCiphers } from './chacha-ciphers.js';
import { nullCipher } from './null.js';
import { tripleDesCiphers } from './triple-des-ciphers.js';
import { tripleDesWrap } from './triple-des-wrap.js';

/** Every cipher of OSSL_PROVIDER-default(7), but for the stitched TLS ones. */
export const ciphers: readonly AlgorithmDefinition[] = [
  ...aesCiphers,
  ...aesRfcAeads,
  ...chachaCiphers,
  ...tripleDesCiphers,
  tripleDesWrap,
  nullCipher,
];
