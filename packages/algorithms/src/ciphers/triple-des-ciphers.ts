import type { AlgorithmDefinition } from '@provender/core/provider';
import { tripleDesRules } from '@provender/rules/ciphers';
import { inModes } from './block-cipher.js';
import { createDes } from './des.js';
import { basicModes } from './modes/basic.js';

/** Triple DES (SP 800-67) with two or three keys, without its key wrap: EVP_CIPHER-DES(7). */
export const tripleDesCiphers: readonly AlgorithmDefinition[] = inModes(tripleDesRules(), createDes, basicModes);
