import { type AlgorithmDefinition, copyBytes } from '@provender/core/provider';
import { type CipherStream, defineCiphers, nullRules } from '@provender/rules/ciphers';
import { aesCiphers } from './aes-ciphers.js';
import { aesRfcAeads } from './aes-rfc-aeads.js';
import { ariaCiphers } from './aria.js';
import { camelliaCiphers } from './camellia.js';
import { chachaCiphers } from './chacha20.js';
import { sm4Ciphers } from './sm4.js';
import { tripleDesCiphers } from './triple-des-ciphers.js';
import { tripleDesWrap } from './triple-des-wrap.js';

export { aesCiphers, aesRfcAeads, ariaCiphers, camelliaCiphers, chachaCiphers, sm4Ciphers, tripleDesCiphers };

const passThrough: CipherStream = { update: copyBytes, clone: () => passThrough, destroy() {} };

// The list is marked pure, so that a bundler leaves out each algorithm that is not named.
/** Every cipher of OSSL_PROVIDER-default(7), except the stitched TLS ones. */
export const ciphers: readonly AlgorithmDefinition[] = /* @__PURE__ */ (() => [
  ...aesCiphers,
  ...aesRfcAeads,
  ...ariaCiphers,
  ...camelliaCiphers,
  ...sm4Ciphers,
  ...chachaCiphers,
  ...tripleDesCiphers,
  ...tripleDesWrap,
  ...defineCiphers(nullRules(), () => ({ start: () => passThrough })),
])();
