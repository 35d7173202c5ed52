import { runAsync, runSync } from '../async/task.js';
import type { Config } from '../config/config.js';
import { ConfigLoader, type ConfigOptions, type ConfigSource } from '../config/load.js';
import { requireLibCtx, requireText } from '../errors/arguments.js';
import { mergeQueries, queryText } from '../property/match.js';
import { parseQuery } from '../property/parse.js';
import type { Provider } from '../provider/provider.js';
import type { LibCtx } from './libctx.js';
import { readQuery } from './queries.js';

/**
 * Applies a config file to a context, and returns the providers that it activated. If it fails, the context is left as
 * it was. A config can load code, so trust it as you trust code. `OSSL_LIB_CTX_load_config`.
 */
export async function loadConfig(libctx: LibCtx, path: string, options: ConfigOptions = {}): Promise<Provider[]> {
  const loader = new ConfigLoader(requireLibCtx(libctx), 'loadConfig', options);
  return runAsync(loader.applyFile(path, (name) => libctx.load(name)));
}

/** Applies a config file as `loadConfig` does, but synchronously. The providers that it activates must be built-ins. */
export function loadConfigSync(libctx: LibCtx, path: string, options: ConfigOptions = {}): Provider[] {
  const loader = new ConfigLoader(requireLibCtx(libctx), 'loadConfigSync', options);
  return runSync(loader.applyFile(path, (name) => libctx.loadSync(name)));
}

/**
 * Applies a config's text or bytes as `loadConfig` applies a file. `NCONF_load_bio` and `CONF_modules_load`.
 *
 * @example
 * ```js
 * import { applyConfig, createLibCtx } from 'provender';
 *
 * const libctx = createLibCtx();
 * await applyConfig(
 *   libctx,
 *   `openssl_conf = init
 *    [init]
 *    alg_section = algorithms
 *    [algorithms]
 *    default_properties = provider=default`,
 * );
 * libctx.defaultProperties; // => 'provider=default'
 * ```
 */
export function applyConfig(libctx: LibCtx, source: string | Uint8Array, options?: ConfigOptions): Promise<Provider[]>;
/** Applies a config that `parseConfig` has read. `CONF_modules_load`. */
export function applyConfig(libctx: LibCtx, config: Config, options?: ConfigOptions): Promise<Provider[]>;
export async function applyConfig(
  libctx: LibCtx,
  source: string | Uint8Array | Config,
  options: ConfigOptions = {},
): Promise<Provider[]> {
  const loader = new ConfigLoader(requireLibCtx(libctx), 'applyConfig', options);
  return runAsync(loader.apply(source, (name) => libctx.load(name)));
}

/** Advanced: adds clauses to a context's default properties. Each replaces any clause on the same property. */
export function addDefaultProperties(libctx: LibCtx, query: string): LibCtx {
  const added = readQuery(requireText(query, 'a property query'), requireLibCtx(libctx).limits);
  return libctx.setDefaultProperties(queryText(mergeQueries(added, parseQuery(libctx.defaultProperties))));
}

/**
 * Advanced: sets up a new context from a config, synchronously. It is how `createLibCtx({ config })` works.
 *
 * It loads `standardProviders` in order, with the config's settings, unless the config switches them off. Then it loads
 * the config's own providers: built-ins, or on Node.js installed modules, through `require()`. It is stricter than
 * `loadConfig`: an include that cannot be read, a missing `openssl_conf` and a generator that cannot be started are
 * errors. If it throws, dispose of the context.
 */
export function setUpFromConfig(libctx: LibCtx, source: ConfigSource, standardProviders: readonly string[] = []): void {
  new ConfigLoader(requireLibCtx(libctx), 'setUpFromConfig', {}).setUp(source, standardProviders);
}
