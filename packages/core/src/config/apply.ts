import type { Awaitable } from '../async/awaitable.js';
import { type Steps, wait } from '../async/steps.js';
import type { LibCtx } from '../context/libctx.js';
import { isProvenderError } from '../errors/error.js';
import type { Provider } from '../provider/provider.js';
import { at, placed } from './config.js';
import type { Plan } from './plan.js';
import type { ProviderSetting } from './providers.js';

/** `libctx.load`, or `libctx.loadSync`. */
export type Load = (name: string) => Awaitable<Provider>;

/** Carries out a plan, or else undoes what it has done and throws. */
export function* applyPlan(libctx: LibCtx, plan: Plan, load: Load): Steps<Provider[]> {
  const { store } = libctx;
  const restore = store.checkpoint();
  const loaded: Provider[] = [];
  try {
    store.settings = new Map([
      ...store.settings,
      ...plan.providers.map(({ name, options }) => [name, options] as const),
    ]);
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

function* activate(setting: ProviderSetting, load: Load, mayFail: (error: unknown) => boolean): Steps<Provider[]> {
  try {
    return [yield* wait(load(setting.name))];
  } catch (error) {
    if (mayFail(error) && !isProvenderError(error, 'ERR_DISPOSED')) return [];
    throw placed(setting.place, error);
  }
}

function isNotInstalled(error: unknown): boolean {
  return isProvenderError(error, 'ERR_PROVIDER_NOT_FOUND') && error.provider === undefined;
}

function unloadQuietly(provider: Provider): void {
  try {
    provider.unload();
  } catch {
    // It is unloaded even so, and the failure that matters is the config's.
  }
}
