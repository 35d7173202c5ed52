import type { AlgorithmDefinition } from '@provender/core/provider';
import { blake2Macs } from './blake2.js';
import { cmac } from './cmac.js';
import { gmac } from './gmac.js';
import { hmac } from './hmac.js';
import { kmacs } from './kmac.js';
import { poly1305 } from './poly1305.js';
import { siphash } from './siphash.js';

export { blake2Macs, cmac, gmac, hmac, kmacs, poly1305, siphash };

// The list is marked pure, so that a bundler leaves out each algorithm that is not named.
/** Every MAC of the default provider. */
export const macs: readonly AlgorithmDefinition[] = /* @__PURE__ */ [
  blake2Macs,
  cmac,
  gmac,
  hmac,
  kmacs,
  siphash,
  poly1305,
].flat();
