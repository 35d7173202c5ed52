export { generators } from './all.js';
export { ctrDrbg } from './ctr-drbg.js';
export { hashDrbg } from './hash-drbg.js';
export { hmacDrbg } from './hmac-drbg.js';
export { seedSource } from './seed-source.js';
export { testRand } from './test-rand.js';
