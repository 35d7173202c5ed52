import type { AlgorithmDefinition } from '@provender/core/provider';
import { ariaRules } from '@provender/rules/ciphers';
import { aria } from './aria.js';
import { inModes } from './block-cipher.js';
import { basicModes } from './modes/basic.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { gcm } from './modes/gcm.js';

/** ARIA (RFC 5794) in every mode: EVP_CIPHER-ARIA(7). */
export const ariaCiphers: readonly AlgorithmDefinition[] = inModes(ariaRules(), aria, { ...basicModes, ctr, gcm, ccm });
