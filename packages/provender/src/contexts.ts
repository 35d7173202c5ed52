import {
  addDefaultProperties,
  type ConfigSource,
  LibCtx,
  type LibCtxOptions,
  ProvenderError,
  setUpFromConfig,
} from '@provender/core';
import { plainObject, warnOfUnknownOptions } from '@provender/core/provider';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as encoderProvider } from '@provender/provider-encoder';
import { operatorConfigPath, platformProvider } from '#platform';
import { OSSL_provider_init as autoProvider } from './auto/index.js';

/** The options of `createLibCtx`. */
export interface CreateLibCtxOptions extends LibCtxOptions {
  /**
   * The property query that every fetch is merged with, such as `fips=yes`. It is added to the config's default
   * properties, and its clause wins where both name a property. `fips=yes` needs a config that activates `fips`.
   */
  readonly defaultProperties?: string | undefined;
  /**
   * A config to apply: a file's path, its text or bytes, or the result of `parseConfig`. On Node.js its providers are
   * loaded with `require()`. A config can load code, so trust it as you trust code.
   */
  readonly config?: ConfigSource | undefined;
}

const VITAL_OPTIONS = ['defaultProperties', 'config', 'limits', 'hooks'] as const;

/**
 * Returns a new context with the standard providers active: `auto`, `default`, `node` where there is `node:crypto`,
 * and `encoder`. It reads no config file unless `config` names one, and throws if that cannot be applied in full.
 *
 * @example
 * ```js
 * import { createLibCtx, Digest } from 'provender';
 *
 * const libctx = createLibCtx({ defaultProperties: 'provider=default' });
 * Digest.fetch(libctx, 'SHA256').provider.name; // => 'default'
 * libctx.dispose();
 * ```
 */
export function createLibCtx(options?: LibCtxOptions): LibCtx;
/** Returns a new context with the standard providers active, under the given default properties and config. */
export function createLibCtx(options?: CreateLibCtxOptions): LibCtx;
export function createLibCtx(options: CreateLibCtxOptions = {}): LibCtx {
  const { limits, hooks, resolveFrom, config, defaultProperties } = plainObject(options, 'the options');
  const libctx = new LibCtx({ limits, hooks, resolveFrom });
  try {
    const aliases = ['properties', 'propquery', 'configFile', 'configPath'];
    warnOfUnknownOptions(
      libctx,
      'createLibCtx',
      options,
      [...VITAL_OPTIONS, 'resolveFrom'],
      [...VITAL_OPTIONS, ...aliases],
    );
    // Ties go to the earlier load: `auto` wins where it has a route, and the portable provider elsewhere.
    const standard = { auto: autoProvider, default: defaultProvider, node: platformProvider, encoder: encoderProvider };
    const names: string[] = [];
    for (const [name, init] of Object.entries(standard)) {
      if (!init) continue;
      libctx.addBuiltin(name, init);
      names.push(name);
    }
    if (config === undefined) for (const name of names) libctx.loadSync(name);
    else setUpFromConfig(libctx, config, names);
    return defaultProperties === undefined ? libctx : addDefaultProperties(libctx, defaultProperties);
  } catch (error) {
    libctx.dispose();
    throw error;
  }
}

let shared: LibCtx | undefined;

/**
 * Returns the context that the one-call helpers use. It is made at the first call, and again once it is disposed.
 *
 * If the environment variable `PROVENDER_CONF` names a config file, the context is made with that file. If the file
 * cannot be applied, this call throws every time, and so does every helper. `OSSL_LIB_CTX_get0_global_default`.
 *
 * @example
 * ```js
 * import { Digest, defaultLibCtx } from 'provender';
 *
 * Digest.fetch(defaultLibCtx(), 'SHA256').size; // => 32
 * ```
 */
export function defaultLibCtx(): LibCtx;
export function defaultLibCtx(options?: unknown): LibCtx {
  if (options && Object.getPrototypeOf(options) === Object.prototype && Object.keys(options).length > 0) {
    const message = 'defaultLibCtx takes no options: pass them to createLibCtx, or set PROVENDER_CONF.';
    throw new ProvenderError('ERR_INVALID_ARGUMENT', message);
  }
  if (!shared || shared.disposed) shared = createLibCtx({ config: operatorConfigPath() });
  return shared;
}
