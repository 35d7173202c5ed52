export * from '@provender/core';
export { type CreateLibCtxOptions, createLibCtx, defaultLibCtx } from './contexts.js';
export { type CryptoKeyOptions, fromCryptoKey, type ImportAlgorithm, toCryptoKey } from './crypto-key.js';
export { digest, readKey } from './one-call.js';
export {
  decryptSalted,
  encryptSalted,
  readSaltedHeader,
  type SaltedDecryptOptions,
  type SaltedOptions,
  saltedKey,
  writeSaltedHeader,
} from './salted.js';
export { version } from './version.js';
