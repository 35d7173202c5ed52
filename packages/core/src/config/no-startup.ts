import type { ConfigTarget } from './target.js';

/** Does nothing: with no environment there is no `OPENSSL_CONF`, and bundles are spared the config parser. */
export async function applyStartupConfig(_libctx: ConfigTarget): Promise<void> {}
