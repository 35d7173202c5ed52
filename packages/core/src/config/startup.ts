import { host } from '#host';
import type { LibCtx } from '../context/libctx.js';
import { loadConfig } from './load.js';

/** Applies the file that `OPENSSL_CONF` names. The system's own openssl.cnf is for native providers, and is not read. */
export async function applyStartupConfig(libctx: LibCtx): Promise<void> {
  const path = host.environment('OPENSSL_CONF');
  if (path) await loadConfig(libctx, path, { lenient: true });
}
