import type { Awaitable } from '../async/awaitable.js';
import { type Task, wait } from '../async/task.js';
import { isProvenderError } from '../errors/error.js';
import { isNotInstalled } from '../host/module-names.js';
import type { Provider } from '../provider/provider.js';
import type { ProviderRegistry } from '../provider/registry.js';
import { at, placed } from './config.js';
import type { Plan } from './plan.js';
import type { ProviderSetting } from './providers.js';
import type { ConfigTarget } from './target.js';

/** Loads a provider by name, with or without waiting. */
export type Load = (name: string) => Awaitable<Provider>;

/** Carries out a plan and returns the providers that it loaded. On a failure it undoes its work and throws. */
export function* applyPlan(libctx: ConfigTarget, plan: Plan, load: Load): Task<Provider[]> {
  const { registry } = libctx;
  const restore = checkpoint(registry);
  const loaded: Provider[] = [];
  try {
    registry.configured = new Map([
      ...registry.configured,
      ...plan.providers.map(({ name, options }) => [name, options] as const),
    ]);
    for (const { name, options } of plan.providers) {
      const running = registry.find(name);
      if (running) registry.warnOfLateOptions(running, options);
    }
    const wanted = new Map(plan.providers.filter(({ activate }) => activate).map((setting) => [setting.name, setting]));
    for (const setting of wanted.values()) {
      loaded.push(...(yield* activate(setting, load, () => setting.isSoft)));
    }
    const standard = wanted.get('default');
    const encoderIsDecided = plan.providers.some(({ name, activate }) => name === 'encoder' && activate !== undefined);
    if (standard && libctx.findProvider('default') && !encoderIsDecided) {
      // OpenSSL's default provider has the encoders in it.
      loaded.push(...(yield* activate({ ...standard, name: 'encoder' }, load, isNotInstalled)));
    }
    const { properties } = plan;
    if (properties) at(properties.place, () => libctx.setDefaultProperties(properties.query));
  } catch (error) {
    for (const provider of loaded.reverse()) unloadQuietly(provider);
    restore();
    throw error;
  }
  for (const names of plan.names) libctx.addNames(names);
  if (plan.random) libctx.hooks.random = plan.random;
  return loaded;
}

/** Returns a function that puts the settings and the fallbacks back as they are now. */
function checkpoint(registry: ProviderRegistry): () => void {
  const { configured, fallbacksDisabledBy, fallbacksUsed } = registry;
  const fallbacks = [...registry.fallbacks];
  const before = new Set(registry.active.keys());
  return () => {
    for (const name of fallbacks)
      if (!before.has(name) && !registry.fallbacks.includes(name)) registry.find(name)?.unload();
    const loadedMeanwhile = [...registry.active.keys(), ...registry.loading.keys()].find((name) => !before.has(name));
    registry.configured = configured;
    registry.fallbacks = fallbacks;
    registry.fallbacksUsed = fallbacksUsed;
    registry.fallbacksDisabledBy = fallbacksDisabledBy ?? (fallbacksUsed ? undefined : loadedMeanwhile);
    registry.owner.changed();
  };
}

function* activate(setting: ProviderSetting, load: Load, mayFail: (error: unknown) => boolean): Task<Provider[]> {
  try {
    return [yield* wait(load(setting.name))];
  } catch (error) {
    if (mayFail(error) && !isProvenderError(error, 'ERR_DISPOSED')) return [];
    throw setting.place ? placed(setting.place, error) : error;
  }
}

function unloadQuietly(provider: Provider): void {
  try {
    provider.unload();
  } catch {
    // It is unloaded even so, and the failure that matters is the config's.
  }
}
