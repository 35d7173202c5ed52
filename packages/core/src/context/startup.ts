import type { LibCtx } from './libctx.js';

/** With no environment there is no `OPENSSL_CONF`, and bundles are spared the config parser. */
export async function applyStartupConfig(_libctx: LibCtx): Promise<void> {}
