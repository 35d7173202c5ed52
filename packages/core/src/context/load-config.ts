import { runAsync, runSync } from '../async/task.js';
import { apply, type ConfigOptions, fromFile } from '../config/load.js';
import { parseConfig } from '../config/parse.js';
import { requireLibCtx } from '../errors/arguments.js';
import type { Provider } from '../provider/provider.js';
import type { LibCtx } from './libctx.js';

/**
 * Applies a config file, and gives the providers that it activated: `OSSL_LIB_CTX_load_config`. If it fails, the
 * context is as it was.
 */
export function loadConfig(libctx: LibCtx, path: string, options: ConfigOptions = {}): Promise<Provider[]> {
  return runAsync(fromFile(requireLibCtx(libctx), path, options, (name) => libctx.load(name)));
}

/** `loadConfig` for a file that activates only built-ins. */
export function loadConfigSync(libctx: LibCtx, path: string, options: ConfigOptions = {}): Provider[] {
  return runSync(fromFile(requireLibCtx(libctx), path, options, (name) => libctx.loadSync(name)));
}

/** `loadConfig` for a config that is already in memory: `NCONF_load_bio` and `CONF_modules_load`. */
export async function applyConfig(
  libctx: LibCtx,
  source: string | Uint8Array,
  options: ConfigOptions = {},
): Promise<Provider[]> {
  const config = parseConfig(source, { ...options, limits: requireLibCtx(libctx).limits });
  return runAsync(apply(libctx, config, options, (name) => libctx.load(name)));
}
