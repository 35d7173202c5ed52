import { host } from '#host';
import { runAsync } from '../async/task.js';
import { ConfigLoader } from './load.js';
import type { ConfigTarget } from './target.js';

/** Applies the file that `OPENSSL_CONF` names. The system's own openssl.cnf is for native providers, and is not read. */
export async function applyStartupConfig(libctx: ConfigTarget): Promise<void> {
  const path = host.environment('OPENSSL_CONF');
  if (!path) return;
  const loader = new ConfigLoader(libctx, 'LibCtx.create', { lenient: true });
  await runAsync(loader.applyFile(path, (name) => libctx.load(name)));
}
