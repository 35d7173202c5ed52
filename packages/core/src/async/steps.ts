import { ProvenderError } from '../errors/error.js';
import { type Awaitable, detach, isPromise } from './awaitable.js';

/** Work that is written once and run by either `runSync` or `runAsync`. It yields the promises that it waits for. */
export type Steps<T> = Generator<PromiseLike<unknown>, T, unknown>;

/** The `await` of `Steps`: `const value = yield* wait(call())`. */
export function* wait<T>(value: Awaitable<T>): Steps<T> {
  return isPromise(value) ? ((yield value) as T) : value;
}

/** Runs steps to their end, and fails them with `ERR_ASYNC_ONLY` wherever they would wait. */
export function runSync<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) {
    detach(step.value);
    step = steps.throw(
      new ProvenderError('ERR_ASYNC_ONLY', 'this needs an async answer: use the form of this call that ends in Async.'),
    );
  }
  return step.value;
}

/** Runs steps to their end, waiting wherever they ask. */
export async function runAsync<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}
