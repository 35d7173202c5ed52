import type { LibCtx } from '@provender/core';
import { quote } from '@provender/core/provider';
import { usageError } from '../io/failure.js';

/** One `-provparam`, and what has become of it. */
interface Setting {
  readonly provider: string | undefined;
  readonly key: string;
  readonly value: string;
  isDelivered: boolean;
  isAccepted: boolean;
}

/** The options of `withProviderSettings`. */
export interface SettingOptions {
  /** The values of `-provparam`. */
  readonly settings: readonly string[];
  /** The providers that together do the work of OpenSSL's `default`, and so take its settings. */
  readonly standard: readonly string[];
  warn(message: string): unknown;
}

/** These decide whether a key's seed is kept, read or written, so it is not safe to go on without them. */
const SEED_SETTING = /^ml-(kem|dsa)\./i;

const canonical = (name: string): string => (name === 'base' ? 'encoder' : name);

/** As in OpenSSL, spaces around the equals sign are dropped, and an empty name means every provider. */
function parseSetting(text: string): Setting {
  const [, provider, key, value] = /^(?:([^:=]*):)?([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!key?.trim()) throw usageError('-provparam takes [NAME:]KEY=VALUE.');
  const outcome = { isDelivered: false, isAccepted: false };
  return { provider: provider || undefined, key: key.trimEnd(), value: value.trimStart(), ...outcome };
}

/**
 * Runs `loadAll`, and gives the settings of `-provparam` to each provider that it loads, by a flag or by a config. A
 * setting may go to several providers and be meant for only one, so it is reported only if none of them has it.
 */
export async function withProviderSettings(
  libctx: LibCtx,
  { settings, standard, warn }: SettingOptions,
  loadAll: () => Promise<void>,
): Promise<void> {
  const all = settings.map(parseSetting);
  const { load } = libctx;
  const { warning } = libctx.hooks;
  // Providers read their settings as they start, and `loadConfig` has no option that adds to a config's.
  libctx.load = async (name, options) => {
    if (libctx.findProvider(name)) return load.call(libctx, name, options);
    const own = all.filter(
      ({ provider = name }) =>
        canonical(provider) === canonical(name) || (provider === 'default' && standard.includes(canonical(name))),
    );
    const unknown = new Set<string>();
    libctx.hooks.warning = (event) => {
      const setting = own.find(({ key }) => event.message.includes(`has no setting ${quote(key)}`));
      if (setting) unknown.add(setting.key);
      else warning?.(event);
    };
    const params = Object.fromEntries(own.map(({ key, value }) => [key, value]));
    const provider = await load.call(libctx, name, { ...options, params });
    for (const setting of own) {
      setting.isDelivered = true;
      setting.isAccepted ||= !unknown.has(setting.key);
    }
    return provider;
  };
  try {
    await loadAll();
  } finally {
    libctx.load = load;
    libctx.hooks.warning = warning;
  }
  for (const { provider = '', key, isDelivered, isAccepted } of all) {
    if (!isDelivered) throw usageError(`-provparam names the provider ${quote(provider)}, which is not loaded.`);
    if (isAccepted) continue;
    if (SEED_SETTING.test(key)) throw usageError(`-provparam ${quote(key)}: its providers have no such setting.`);
    await warn(`-provparam ${quote(key)} has no effect: its providers have no such setting.`);
  }
}
