import { host } from '#host';
import { runAsync } from '../async/task.js';
import { fromFile } from './load.js';
import type { ConfigTarget } from './target.js';

/** Applies the file that `OPENSSL_CONF` names. The system's own openssl.cnf is for native providers, and is not read. */
export async function applyStartupConfig(libctx: ConfigTarget): Promise<void> {
  const path = host.environment('OPENSSL_CONF');
  if (path) await runAsync(fromFile(libctx, path, { lenient: true }, (name) => libctx.load(name)));
}
