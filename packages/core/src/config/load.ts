import { runAsync, runSync, type Task } from '../async/task.js';
import { wipe } from '../bytes/bytes.js';
import type { LibCtx } from '../context/libctx.js';
import { requireLibCtx, requireText } from '../errors/arguments.js';
import { isProvenderError } from '../errors/error.js';
import type { Provider } from '../provider/provider.js';
import { applyPlan, type Load } from './apply.js';
import type { Config } from './config.js';
import { readConfigFile } from './includes.js';
import { type ParseConfigOptions, parseConfig } from './parse.js';
import { readPlan } from './plan.js';

/** How to apply a config. The limits are the context's. */
export interface ConfigOptions extends Omit<ParseConfigOptions, 'limits'> {
  /** The name in the default section that points to the settings. By default `openssl_conf`. */
  readonly appName?: string;
  /**
   * The rule for `OPENSSL_CONF`: a file that does not exist, or whose settings fail, gives a warning and is not used.
   * It still throws if it cannot be read or parsed, sets `config_diagnostics`, or has a policy to enforce.
   */
  readonly lenient?: boolean;
}

/**
 * Applies a config file, and gives the providers that it activated: `OSSL_LIB_CTX_load_config`. If it fails, the
 * context is as it was.
 */
export function loadConfig(libctx: LibCtx, path: string, options: ConfigOptions = {}): Promise<Provider[]> {
  return runAsync(fromFile(libctx, path, options, (name) => libctx.load(name)));
}

/** `loadConfig` for a file that activates only built-ins. */
export function loadConfigSync(libctx: LibCtx, path: string, options: ConfigOptions = {}): Provider[] {
  return runSync(fromFile(libctx, path, options, (name) => libctx.loadSync(name)));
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

function* fromFile(libctx: LibCtx, path: string, options: ConfigOptions, load: Load): Task<Provider[]> {
  requireLibCtx(libctx);
  let bytes: Uint8Array | undefined;
  let config: Config;
  try {
    bytes = readConfigFile(requireText(path, "a config file's path"), libctx.limits);
    config = parseConfig(bytes, { fileName: path, ...options, limits: libctx.limits });
  } catch (error) {
    const isMissing = isProvenderError(error, 'ERR_IO') && (error.cause as { code?: string })?.code === 'ENOENT';
    return passOver(error, isMissing, options);
  } finally {
    wipe(bytes);
  }
  return yield* apply(libctx, config, options, load);
}

function* apply(libctx: LibCtx, config: Config, options: ConfigOptions, load: Load): Task<Provider[]> {
  try {
    return yield* applyPlan(libctx, readPlan(libctx, config, options.appName ?? 'openssl_conf'), load);
  } catch (error) {
    return passOver(error, !mustApply(config), options);
  }
}

function passOver(error: unknown, isHarmless: boolean, { lenient, onWarning = console.warn }: ConfigOptions): never[] {
  if (!lenient || !isHarmless || !isProvenderError(error)) throw error;
  onWarning(`the config was not applied: ${error.message}`);
  return [];
}

/** The whole file is searched, because the fault may be the very link that leads to its policy. */
function mustApply(config: Config): boolean {
  if (/^0*[1-9]/.test(config.get('default', 'config_diagnostics') ?? '')) return true;
  return config
    .sectionNames()
    .flatMap((name) => config.section(name) ?? [])
    .some(({ name, value }) => /^(alg_section|default_properties)$/.test(name) || /fips/i.test(name + value));
}
