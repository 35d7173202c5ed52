import { isPromise } from '../async/awaitable.js';
import type { DispatchFunction } from '../dispatch/table.js';
import { isProvenderError, ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';

/** What the guard needs to know of a provider. */
export interface Guarded {
  readonly name: string;
  /** False after an unload or a failed self-test. */
  readonly serving: boolean;
  /** Returns the error to throw while `serving` is false. */
  refusal(): ProvenderError;
}

/** Wraps a provider's exception in a coded error. The exception's text may hold a secret, so it stays in `cause`. */
export function providerFailure(provider: string, doing: string, cause: unknown): ProvenderError {
  if (!isProvenderError(cause)) {
    const message = `the provider ${quote(provider)} failed in ${doing}; the cause says why.`;
    return new ProvenderError('ERR_PROVIDER_FAILED', message, { cause, provider });
  }
  if (Object.isExtensible(cause)) cause.provider ??= provider;
  return cause;
}

export function invalidProvider(provider: string, problem: string, cause?: unknown): ProvenderError {
  const message = `the provider ${quote(provider)} ${problem}.`;
  return new ProvenderError('ERR_PROVIDER_INVALID', message, cause === undefined ? { provider } : { cause, provider });
}

export function unloadedError(provider: string): ProvenderError {
  const message = `the provider ${quote(provider)} has been unloaded. Load it again, then fetch or make this anew.`;
  return new ProvenderError('ERR_PROVIDER_UNLOADED', message, { provider });
}

/**
 * Every call into a provider goes through this, which refuses it after an unload or a failed self-test, and wraps its
 * exceptions in coded errors. A function that `frees` something still runs, so that secrets are wiped.
 */
export function guard(
  provider: Guarded,
  fn: DispatchFunction,
  name: string,
  subject: string,
  frees = false,
): DispatchFunction {
  return (...args) => {
    if (!provider.serving && !frees) throw provider.refusal();
    try {
      return fn(...args);
    } catch (error) {
      if (!provider.serving && frees) return undefined;
      throw providerFailure(provider.name, `${name} of ${subject}`, error);
    }
  };
}

/** `guard` for a function that may also fail by rejecting. */
export function guardAsync(
  provider: Guarded,
  fn: DispatchFunction,
  name: string,
  subject: string,
  frees: boolean,
): DispatchFunction {
  const guarded = guard(provider, fn, name, subject, frees);
  return (...args) => {
    const result = guarded(...args);
    if (!isPromise(result)) return result;
    return result.then(undefined, (error) => {
      throw providerFailure(provider.name, `${name} of ${subject}`, error);
    });
  };
}
