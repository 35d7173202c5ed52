// Only re-exports, so that a bundler can leave out each family that is not named.
export { aesCiphers } from './aes-ciphers.js';
export { aesRfcAeads } from './aes-rfc-aeads.js';
export { ciphers } from './all.js';
export { ariaCiphers } from './aria-ciphers.js';
export { camelliaCiphers } from './camellia-ciphers.js';
export { chachaCiphers } from './chacha-ciphers.js';
export { sm4Ciphers } from './sm4-ciphers.js';
export { tripleDesCiphers } from './triple-des-ciphers.js';
