import { LibCtx, type LibCtxOptions } from '@provender/core';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as encoderProvider } from '@provender/provider-encoder';
import { platformProvider } from '#platform';
import { OSSL_provider_init as autoProvider } from './auto/index.js';

/**
 * A private context with the standard providers active: `auto`, `default`, `node` where there is `node:crypto`, and
 * `encoder`. It reads no config file; `LibCtx.create()` does.
 */
export function createLibCtx(options?: LibCtxOptions): LibCtx {
  const libctx = new LibCtx(options);
  // Ties go to the earlier load: `auto` wins where it has a route, and the portable provider elsewhere.
  const standard = { auto: autoProvider, default: defaultProvider, node: platformProvider, encoder: encoderProvider };
  for (const [name, init] of Object.entries(standard)) if (init) libctx.addBuiltin(name, init).loadSync(name);
  return libctx;
}

let shared: LibCtx | undefined;

/** The context that the one-call helpers use: `OSSL_LIB_CTX_get0_global_default`. Once disposed, it is made anew. */
export function defaultLibCtx(): LibCtx {
  if (!shared || shared.disposed) shared = createLibCtx();
  return shared;
}
