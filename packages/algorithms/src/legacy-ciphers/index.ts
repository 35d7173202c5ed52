import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineCiphers, legacyCipherRules } from '@provender/rules/ciphers';
import { inModes } from '../ciphers/block-cipher.js';
import { createDes } from '../ciphers/des.js';
import { basicModes } from '../ciphers/modes/basic.js';
import { blowfish } from './blowfish.js';
import { cast5 } from './cast5.js';
import { desx } from './desx.js';
import { idea } from './idea.js';
import { rc2 } from './rc2.js';
import { Rc4 } from './rc4.js';
import { rc5 } from './rc5.js';
import { seed } from './seed.js';

const rules = legacyCipherRules();

/** Every cipher of OSSL_PROVIDER-legacy(7), except the stitched TLS one. */
export const legacyCiphers: readonly AlgorithmDefinition[] = [
  ...inModes(rules.blowfish, blowfish, basicModes),
  ...inModes(rules.cast5, cast5, basicModes),
  ...inModes(rules.des, createDes, basicModes),
  ...inModes(rules.desx, desx, basicModes),
  ...inModes(rules.idea, idea, basicModes),
  ...inModes(rules.rc2, rc2, basicModes),
  ...defineCiphers(rules.rc4, () => ({ start: (key) => new Rc4(key) })),
  ...inModes(rules.rc5, rc5, basicModes),
  ...inModes(rules.seed, seed, basicModes),
];
