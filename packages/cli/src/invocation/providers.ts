import { applyConfig, type Config, type LibCtx, loadConfig, type ProviderInit } from '@provender/core';
import { OSSL_provider_init as nodeProvider } from '@provender/provider-node';
import { OSSL_provider_init as autoProvider } from 'provender/auto';
import type { Arguments } from '../flags/arguments.js';
import type { ProcessIo } from '../io/process-io.js';

/** The standard providers, in the same order as in `createLibCtx()`, because load order breaks ties. */
const STANDARD = ['auto', 'default', 'node', 'encoder'];

/** Returns an async provider entry point, which imports the provider's code only when the provider is loaded. */
function imported(load: () => Promise<{ OSSL_provider_init: ProviderInit }>): ProviderInit {
  return async (handle, core) => (await load()).OSSL_provider_init(handle, core);
}

/** The parts of an invocation that decide which providers are loaded. */
export interface ProviderChoices {
  readonly args: Arguments;
  readonly io: ProcessIo;
  /** The `-config` file, if the command has parsed it itself. */
  readonly ownConfig: Config | undefined;
  path(given: string): string;
  warn(message: string): unknown;
}

/** Tells an empty context where the providers are, and loads none. */
export function addSources(libctx: LibCtx, { args, io, path }: ProviderChoices): LibCtx {
  const heavy = {
    default: imported(() => import('@provender/provider-default')),
    encoder: imported(() => import('@provender/provider-encoder')),
    legacy: imported(() => import('@provender/provider-legacy')),
  };
  for (const [name, init] of Object.entries({ auto: autoProvider, node: nodeProvider, ...heavy })) {
    libctx.addBuiltin(name, init);
  }
  for (const folder of args.all('provider-path')) libctx.addModuleLocation(path(folder));
  return libctx.setDefaultSearchPath(io.env.OPENSSL_MODULES ?? '');
}

/** Whether the standard providers will be used, with no flag or config that affects the choice among them. */
export function isStandard({ args, io }: ProviderChoices): boolean {
  return !args.has('provider', 'provparam', 'propquery', 'config') && !io.env.OPENSSL_CONF;
}

/**
 * Returns what `-provider default` loads. `auto` and `node` are added only for speed, so they are left out if they
 * could satisfy a query such as `provider!=default`.
 */
function providersForDefault(libctx: LibCtx, args: Arguments): readonly string[] {
  const excludes = /provider\s*!=/i.test(`${args.text('propquery')},${libctx.defaultProperties}`);
  return excludes ? ['default', 'encoder'] : STANDARD;
}

async function loadAll(libctx: LibCtx, { args, io, ownConfig, path, warn }: ProviderChoices): Promise<void> {
  const options = { environment: io.env, onWarning: warn };
  const [startup, own] = [io.env.OPENSSL_CONF, args.text('config')];
  if (startup) await loadConfig(libctx, path(startup), { ...options, lenient: true });
  if (!ownConfig && own !== undefined) await loadConfig(libctx, path(own), options);
  if (ownConfig?.get('default', 'openssl_conf')) await applyConfig(libctx, ownConfig, { onWarning: warn });
  // `pkcs12 -legacy` is short for these two.
  for (const given of [...args.all('provider'), ...(args.has('legacy') ? ['default', 'legacy'] : [])]) {
    for (const name of given === 'default' ? providersForDefault(libctx, args) : [given]) {
      const module = /^\.\.?[/\\]/.test(name) && !args.has('provider-path') ? path(name) : undefined;
      await libctx.load(name, { module });
    }
  }
  if (libctx.providers().length === 0) for (const name of STANDARD) await libctx.load(name);
}

/** Applies the config and the flags. If neither activates a provider, the standard ones are loaded. */
export async function loadProviders(libctx: LibCtx, choices: ProviderChoices): Promise<void> {
  const settings = choices.args.all('provparam');
  if (settings.length === 0) return loadAll(libctx, choices);
  const { withProviderSettings } = await import('./provider-settings.js');
  await withProviderSettings(libctx, { settings, standard: STANDARD, warn: choices.warn }, () =>
    loadAll(libctx, choices),
  );
}
