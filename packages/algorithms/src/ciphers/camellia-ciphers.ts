import type { AlgorithmDefinition } from '@provender/core/provider';
import { camelliaRules } from '@provender/rules/ciphers';
import { inModes } from './block-cipher.js';
import { camellia } from './camellia.js';
import { basicModes } from './modes/basic.js';
import { ctr } from './modes/ctr.js';
import { cts } from './modes/cts.js';

/** Camellia (RFC 3713) in every mode: EVP_CIPHER-CAMELLIA(7). */
export const camelliaCiphers: readonly AlgorithmDefinition[] = inModes(camelliaRules(), camellia, {
  ...basicModes,
  ctr,
  cts,
});
