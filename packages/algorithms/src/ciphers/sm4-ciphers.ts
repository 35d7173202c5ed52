import type { AlgorithmDefinition } from '@provender/core/provider';
import { sm4Rules } from '@provender/rules/ciphers';
import { inModes } from './block-cipher.js';
import { basicModes } from './modes/basic.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { gcm } from './modes/gcm.js';
import { xts } from './modes/xts.js';
import { sm4 } from './sm4.js';

/** SM4 (GB/T 32907-2016) in every mode: EVP_CIPHER-SM4(7). */
export const sm4Ciphers: readonly AlgorithmDefinition[] = inModes(sm4Rules(), sm4, {
  ...basicModes,
  ctr,
  gcm,
  ccm,
  xts,
});
