import type { AlgorithmDefinition } from '@provender/core/provider';
import { ctrDrbg } from './ctr-drbg.js';
import { hashDrbg } from './hash-drbg.js';
import { hmacDrbg } from './hmac-drbg.js';
import { seedSource } from './seed-source.js';
import { testRand } from './test-rand.js';

export { ctrDrbg, hashDrbg, hmacDrbg, seedSource, testRand };

/** Every random generator of the default provider. */
export const generators: readonly AlgorithmDefinition[] = [ctrDrbg, hashDrbg, hmacDrbg, seedSource, testRand];
