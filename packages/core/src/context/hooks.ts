import { wrongArgument } from '../errors/arguments.js';

/** One phase of a provider's self-test: see `OSSL_SELF_TEST_set_callback`. */
export interface SelfTestEvent {
  readonly phase: 'Start' | 'Corrupt' | 'Pass' | 'Fail';
  /** The kind of test, such as `KAT_Digest`. */
  readonly type: string;
  readonly name: string;
}

/** An operation that is not approved, and that a relaxed check let through: see `OSSL_INDICATOR_set_callback`. */
export interface IndicatorEvent {
  readonly type: string;
  readonly description: string;
}

/** Something that a call went on without, such as a misspelt option. Its result is still sound. */
export interface Warning {
  /** Stable, and begins with `WARN_`. */
  readonly code: `WARN_${string}`;
  readonly message: string;
}

/**
 * Callbacks that an application may set on a context, at any time. A child context follows its parent's hooks, except
 * those that are set on the child. A provider uses the hooks of the context that loaded it.
 */
export interface Hooks {
  /**
   * Is called once with each warning, in place of the runtime's channel (`process.emitWarning`, or `console.warn`).
   * If it throws, the call that drew the warning fails.
   */
  warning?: ((warning: Warning) => unknown) | undefined;
  /** Returning `false` in the phase `Corrupt` makes that test fail: `OSSL_SELF_TEST_set_callback`. */
  selfTest?: ((event: SelfTestEvent) => unknown) | undefined;
  /** Returning `false` makes the operation fail: `OSSL_INDICATOR_set_callback`. */
  indicator?: ((event: IndicatorEvent) => unknown) | undefined;
  /** Seeds the providers' generators, in place of the platform, and makes `randomBytes` use one. `RAND_set_seed_source_type`. */
  entropy?: ((length: number) => Uint8Array) | undefined;
  /** Supplies all that `randomBytes` returns, and so keys, nonces and salts. `RAND_set0_private`. */
  random?: ((length: number) => Uint8Array) | undefined;
}

export const HOOK_NAMES = ['selfTest', 'indicator', 'entropy', 'random', 'warning'] as const;

/** Returns a copy of the hooks, with those that are methods of a class bound to it. Throws for one that is no function. */
export function copyHooks(hooks: Hooks): Hooks {
  const copy: Record<string, unknown> = { ...hooks };
  for (const name of HOOK_NAMES) {
    const hook = hooks[name];
    if (hook && typeof hook !== 'function') throw wrongArgument(`the hook ${name}`, 'a function', hook);
    if (hook) copy[name] ??= hook.bind(hooks);
  }
  return copy;
}
