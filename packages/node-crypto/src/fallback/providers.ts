import { LibCtx } from '@provender/core';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as legacyProvider } from '@provender/provider-legacy';

export { createCipheriv, createDecipheriv } from '../cipher.js';
export { createHash, createHmac, hash } from '../hash.js';
export { getCiphers, getHashes, hasCipher, hasDigest } from '../names.js';

/**
 * Returns the fallback's context. It leaves out the node provider, which would call the patched functions and recurse.
 */
export function createFallbackLibCtx(): LibCtx {
  const libctx = new LibCtx();
  libctx.addBuiltin('default', defaultProvider).loadSync('default');
  libctx.addBuiltin('legacy', legacyProvider).loadSync('legacy');
  return libctx;
}
