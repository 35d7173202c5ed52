import { type LibCtx, loadConfig, type ProviderInit } from '@provender/core';
import { OSSL_provider_init as nodeProvider } from '@provender/provider-node';
import { OSSL_provider_init as autoProvider } from 'provender/auto';
import { usageError } from '../io/failure.js';
import type { Arguments } from './arguments.js';
import type { Surroundings } from './surroundings.js';

/** In the order of `createLibCtx()`, which breaks ties. */
const STANDARD = ['auto', 'default', 'node', 'encoder'];

/** An entry point may answer later, so a provider's code is imported only if it is loaded. */
function imported(load: () => Promise<{ OSSL_provider_init: ProviderInit }>): ProviderInit {
  return async (handle, core) => (await load()).OSSL_provider_init(handle, core);
}

/** What decides which providers a command has. */
export interface Setting {
  readonly args: Arguments;
  readonly surroundings: Surroundings;
  path(given: string): string;
  warn(message: string): unknown;
}

/** Tells an empty context where the providers are, and loads none. */
export function addSources(libctx: LibCtx, { args, surroundings, path }: Setting): LibCtx {
  const heavy = {
    default: imported(() => import('@provender/provider-default')),
    encoder: imported(() => import('@provender/provider-encoder')),
    legacy: imported(() => import('@provender/provider-legacy')),
  };
  for (const [name, init] of Object.entries({ auto: autoProvider, node: nodeProvider, ...heavy })) {
    libctx.addBuiltin(name, init);
  }
  for (const folder of args.all('provider-path')) libctx.addModuleLocation(path(folder));
  return libctx.setDefaultSearchPath(surroundings.env.OPENSSL_MODULES ?? '');
}

/** Whether nothing on the command line or in the environment bears on the choice of a provider. */
export function isStandard({ args, surroundings }: Setting): boolean {
  return !args.has('provider', 'provparam', 'propquery', 'config') && !surroundings.env.OPENSSL_CONF;
}

function paramsFor(args: Arguments, provider: string): Record<string, string> {
  const entries = args.all('provparam').flatMap((option) => {
    const [, name, key, value] = /^(?:([^:=]*):)?([^=]+)=(.*)$/s.exec(option) ?? [];
    if (key === undefined) throw usageError('-provparam takes [NAME:]KEY=VALUE.');
    if (name && !args.all('provider').includes(name))
      throw usageError('-provparam names a provider that is not loaded.');
    return !name || name === provider ? [[key, value]] : [];
  });
  return Object.fromEntries(entries);
}

/** A query such as `provider!=default` must not be met by a provider that only came along for speed. */
function companions(libctx: LibCtx, args: Arguments): readonly string[] {
  const excludes = /provider\s*!=/i.test(`${args.text('propquery')},${libctx.defaultProperties}`);
  return excludes ? ['default', 'encoder'] : STANDARD;
}

/** Applies the config and the flags. If neither activates a provider, the standard ones are loaded. */
export async function loadProviders(libctx: LibCtx, setting: Setting): Promise<void> {
  const { args, surroundings, path, warn } = setting;
  const options = { environment: surroundings.env, onWarning: warn };
  const [startup, own] = [surroundings.env.OPENSSL_CONF, args.text('config')];
  if (startup) await loadConfig(libctx, path(startup), { ...options, lenient: true });
  if (own !== undefined) await loadConfig(libctx, path(own), options);
  if (!args.has('provider')) args.forbid(['provparam'], 'needs -provider');
  // `pkcs12 -legacy` is short for these two.
  for (const given of [...args.all('provider'), ...(args.has('legacy') ? ['default', 'legacy'] : [])]) {
    for (const name of given === 'default' ? companions(libctx, args) : [given]) {
      const module = /^\.\.?[/\\]/.test(name) && !args.has('provider-path') ? path(name) : undefined;
      await libctx.load(name, { params: paramsFor(args, given), module });
    }
  }
  if (libctx.providers().length === 0) for (const name of STANDARD) await libctx.load(name);
}
