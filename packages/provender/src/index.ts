export * from '@provender/core';
export { createLibCtx, defaultLibCtx } from './contexts.js';
export { type CryptoKeyOptions, fromCryptoKey, toCryptoKey } from './crypto-key.js';
export { digest, readKey } from './one-call.js';
export { version } from './version.js';
