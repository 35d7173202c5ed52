export { sha256Digest } from './sha256.js';
export { keccakKmacDigests, shakeDigests } from './shake.js';
export { sm3Digest } from './sm3.js';
export * from './standard.js';
