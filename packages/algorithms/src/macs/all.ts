import type { AlgorithmDefinition } from '@provender/core/provider';
import { blake2Macs } from './blake2.js';
import { cmac } from './cmac.js';
import { gmac } from './gmac.js';
import { hmac } from './hmac.js';
import { kmacs } from './kmac.js';
import { poly1305 } from './poly1305.js';
import { siphash } from './siphash.js';

/** Every MAC of the default provider. */
export const macs: readonly AlgorithmDefinition[] = [...blake2Macs, cmac, gmac, hmac, ...kmacs, siphash, poly1305];
