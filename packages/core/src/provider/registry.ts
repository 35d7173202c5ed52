import { host } from '#host';
import { type Awaitable, detach, isPromise } from '../async/awaitable.js';
import type { ProviderInit, ProviderInitResult } from '../dispatch/provider.js';
import type { DispatchTable } from '../dispatch/table.js';
import { disposedError, requireText, wrongArgument } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';
import { moduleNotFound } from '../host/module-names.js';
import { mergeParams, type Param } from '../params/param.js';
import { version } from '../version.js';
import { invalidProvider, providerFailure } from './guard.js';
import { nullProviderInit } from './null.js';
import { Provider } from './provider.js';
import { flattenSettings, type ProviderConfig } from './settings.js';

/** How to load a provider. They count only at the load that starts it. */
export interface LoadOptions {
  /** Its settings, which it reads as core params. */
  readonly params?: ProviderConfig;
  /** Breaks ties between equal matches: the higher wins. By default the provider's own, or 0. */
  readonly priority?: number;
  /** The module to load, when that is not the provider's name. */
  readonly module?: string;
}

/** A built-in's place in the context, and the defaults for loading it. */
export interface BuiltinOptions extends Omit<LoadOptions, 'module'> {
  /** Activate it at the first fetch, unless a provider has been loaded by then. */
  readonly fallback?: boolean;
}

interface Source extends BuiltinOptions {
  readonly init: ProviderInit;
  readonly modulePath?: string;
}

/** How the registry reaches the context that it belongs to. */
export interface RegistryOwner {
  upcalls(provider: Provider, settings: readonly Param[]): DispatchTable;
  changed(): void;
}

/** OpenSSL's name for the provider of encoders is "base". */
export function canonicalName(name: string): string {
  if (!name) throw wrongArgument("a provider's name", 'a string that is not empty', name);
  return requireText(name, "a provider's name") === 'base' ? 'encoder' : name;
}

/** The providers of one context, and the ways to find more. */
export class ProviderRegistry {
  readonly locations: string[] = [];
  /** What config files have said of providers, by name. A load's own options win over it. */
  settings: ReadonlyMap<string, LoadOptions> = new Map();
  searchPath: string | undefined;
  /** The explicit load that kept the fallbacks from being activated. */
  fallbacksDisabledBy: string | undefined;
  readonly owner: RegistryOwner;
  readonly #resolveFrom: readonly string[];
  readonly #sources = new Map<string, Source>([['null', { init: nullProviderInit }]]);
  readonly active = new Map<string, Provider>();
  readonly loading = new Map<string, Promise<Provider>>();
  /** Those that have not had their turn. */
  fallbacks: string[] = [];
  fallbacksUsed = false;
  #loads = 0;
  #closed = false;

  constructor(owner: RegistryOwner, resolveFrom: readonly string[]) {
    this.owner = owner;
    this.#resolveFrom = resolveFrom;
  }

  /** The fallbacks that will never be activated, because a provider was loaded first. */
  get disabledFallbacks(): string[] {
    return this.fallbacksDisabledBy === undefined ? [] : this.fallbacks.filter((name) => !this.active.has(name));
  }

  add(name: string, source: Source): void {
    if (typeof source.init !== 'function') throw wrongArgument('a built-in', 'an OSSL_provider_init', source.init);
    this.#sources.set(name, source);
    if (source.fallback && !this.fallbacks.includes(name)) this.fallbacks.push(name);
    this.owner.changed();
  }

  find(name: string): Provider | undefined {
    return this.active.get(name);
  }

  /** The active providers, once the fallbacks have had their turn. */
  all(): Provider[] {
    while (this.fallbacksDisabledBy === undefined && this.fallbacks.length > 0) {
      // It leaves the list while it starts, because its entry point may fetch.
      const [name, ...rest] = this.fallbacks;
      this.fallbacks = rest;
      try {
        if (!this.active.has(name)) this.loadSync(name, {});
        this.fallbacksUsed = true;
      } catch (error) {
        this.fallbacks.unshift(name);
        throw error;
      }
    }
    return [...this.active.values()];
  }

  disableFallbacks(loaded: string): void {
    if (!this.fallbacksUsed) this.fallbacksDisabledBy ??= loaded;
  }

  loadSync(name: string, options: LoadOptions): Provider {
    const active = this.active.get(name);
    if (active) return active.activate();
    const source = this.#sources.get(this.#moduleOf(name, options));
    if (!source) throw moduleNotFound(name, 'loadSync takes only what addBuiltin has added: use await libctx.load().');
    if (!this.loading.has(name)) {
      const started = this.#start(name, source, options, this.#loads++);
      if (!isPromise(started)) return this.#admit(started);
      detach(started.then((provider) => provider.stop()));
    }
    throw new ProvenderError('ERR_ASYNC_ONLY', `the provider ${quote(name)} starts async: use await libctx.load().`);
  }

  async load(name: string, given: LoadOptions): Promise<Provider> {
    const options = { ...given, params: flattenSettings(given.params) };
    for (let loading = this.loading.get(name); loading; loading = this.loading.get(name)) await loading;
    const active = this.active.get(name);
    if (active) return active.activate();
    const loading = this.#loadFirst(name, options).finally(() => this.loading.delete(name));
    this.loading.set(name, loading);
    return loading;
  }

  /** Finds and imports a module, without starting it. */
  async findSource(module: string): Promise<Source> {
    const builtin = this.#sources.get(module);
    if (builtin) return builtin;
    const search = { locations: this.locations, searchPath: this.searchPath, resolveFrom: this.#resolveFrom };
    const { path, exports } = await host.loadModule(module, search);
    const init = exports.OSSL_provider_init ?? (exports.default as typeof exports | undefined)?.OSSL_provider_init;
    if (typeof init !== 'function')
      throw invalidProvider(module, `at ${quote(path)} does not export OSSL_provider_init`);
    return { init: init as ProviderInit, modulePath: path };
  }

  /** Tears down every provider, the latest first, even if one of them throws. */
  close(): void {
    this.#closed = true;
    const errors: unknown[] = [];
    for (const provider of [...this.active.values()].reverse()) {
      try {
        provider.stop();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  #moduleOf(name: string, options: LoadOptions): string {
    return options.module ?? this.settings.get(name)?.module ?? name;
  }

  async #loadFirst(name: string, options: LoadOptions): Promise<Provider> {
    // The place among equals is taken now, so that it does not depend on which import ends first.
    const order = this.#loads++;
    const source = await this.findSource(this.#moduleOf(name, options));
    if (this.#closed) throw disposedError('LibCtx');
    return this.#admit(await this.#start(name, source, options, order));
  }

  #start(name: string, source: Source, options: LoadOptions, order: number): Awaitable<Provider> {
    const settings = this.settings.get(name);
    const priority = options.priority ?? settings?.priority ?? source.priority;
    if (!Number.isFinite(priority ?? 0)) throw wrongArgument('a priority', 'a finite number', priority);
    const changed = (provider: Provider): void => {
      if (provider.stopped && this.active.get(name) === provider) this.active.delete(name);
      this.owner.changed();
    };
    const provider = new Provider({ name, modulePath: source.modulePath, priority, order, changed });
    const params = [source, settings, options].map((layer) => flattenSettings(layer?.params)).reduce(mergeParams);
    const upcalls = this.owner.upcalls(provider, params);
    const fail = (error: unknown): never => {
      provider.stop();
      throw providerFailure(name, 'OSSL_provider_init', error);
    };
    const finish = (result: ProviderInitResult): Provider => {
      provider.start(result);
      const needed = result.minCoreVersion;
      if (needed === undefined || version.localeCompare(needed, 'en', { numeric: true }) >= 0) return provider;
      throw invalidProvider(name, `needs @provender/core ${needed} or later, and this is ${version}`);
    };
    try {
      const result = source.init(provider, upcalls);
      return isPromise(result) ? result.then(finish).then(undefined, fail) : finish(result);
    } catch (error) {
      return fail(error);
    }
  }

  #admit(provider: Provider): Provider {
    if (this.#closed) {
      provider.stop();
      throw disposedError('LibCtx');
    }
    this.active.set(provider.name, provider);
    this.owner.changed();
    return provider;
  }
}
