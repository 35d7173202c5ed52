import { ProvenderError } from '../errors/error.js';
import { type Awaitable, detach, isPromise } from './awaitable.js';

/** Work that is written once and run by either `runSync` or `runAsync`. It yields the promises that it waits for. */
export type Task<T> = Generator<PromiseLike<unknown>, T, unknown>;

/** The `await` of a task: `const value = yield* wait(call())`. */
export function* wait<T>(value: Awaitable<T>): Task<T> {
  return isPromise(value) ? ((yield value) as T) : value;
}

/** Runs a task to its end. Wherever the task would wait, `ERR_ASYNC_ONLY` is thrown into it. */
export function runSync<T>(task: Task<T>): T {
  let result = task.next();
  while (!result.done) {
    detach(result.value);
    result = task.throw(
      new ProvenderError('ERR_ASYNC_ONLY', 'this needs an async answer: use the form of this call that ends in Async.'),
    );
  }
  return result.value;
}

/** Runs a task to its end, and awaits each promise that it yields. */
export async function runAsync<T>(task: Task<T>): Promise<T> {
  let result = task.next();
  while (!result.done) {
    result = await result.value.then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
  return result.value;
}
