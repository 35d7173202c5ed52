/** A value, or a promise of it from an implementation with the property `async=yes`. */
export type Awaitable<T> = T | PromiseLike<T>;

export function isPromise<T>(value: Awaitable<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}

/** Continues at once from a plain value, and later from a promise. */
export function after<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isPromise(value) ? value.then(next) : next(value);
}

/** Marks a promise whose failure is reported by another route, or has nobody left to hear it. */
export function detach(value: unknown): void {
  if (isPromise(value)) value.then(undefined, () => {});
}

/** The result of a call on an implementation that is known to be synchronous. */
export function assumeSync<T>(value: Awaitable<T>): T {
  return value as T;
}
