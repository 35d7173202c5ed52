import type { Task } from '../async/task.js';
import { wipe } from '../bytes/bytes.js';
import { requireText } from '../errors/arguments.js';
import { isProvenderError } from '../errors/error.js';
import type { Provider } from '../provider/provider.js';
import { applyPlan, type Load } from './apply.js';
import type { Config } from './config.js';
import { readConfigFile } from './includes.js';
import { type ParseConfigOptions, parseConfig } from './parse.js';
import { readPlan } from './plan.js';
import type { ConfigTarget } from './target.js';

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

export function* fromFile(libctx: ConfigTarget, path: string, options: ConfigOptions, load: Load): Task<Provider[]> {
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

export function* apply(libctx: ConfigTarget, config: Config, options: ConfigOptions, load: Load): Task<Provider[]> {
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
