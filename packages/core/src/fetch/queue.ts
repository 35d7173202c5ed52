import { detach } from '../async/awaitable.js';
import type { FunctionRole } from '../dispatch/roles.js';
import type { DispatchFunction } from '../dispatch/table.js';
import { copyValue } from '../params/copy.js';

/** Wraps an async implementation's operation context, and queues the calls on it. */
class QueuedCtx {
  readonly ctx: Promise<unknown>;
  /** The latest call. If a call that nobody awaits fails, every later one fails with the same error. */
  last: Promise<unknown>;

  constructor(ctx: unknown) {
    this.ctx = Promise.resolve(ctx);
    this.last = this.ctx;
    detach(this.ctx);
  }
}

/**
 * Makes the calls on an async implementation's context run in order. So one piece of code drives both kinds of
 * implementation: it makes its calls without waiting, and the last one's promise stands for them all.
 */
export function queued(fn: DispatchFunction, role: FunctionRole | undefined): DispatchFunction {
  // The caller awaits these calls, so their failure is reported once and leaves the context fit for the next call.
  const isAwaited = role === 'finish' || role === 'draw' || role === 'get';
  return (target, ...rest) => {
    if (role === 'create') return new QueuedCtx(fn(target, ...rest));
    // A request for params is answered in place, so it is not copied.
    const args = role === 'get' ? rest : rest.map(copyValue);
    if (!(target instanceof QueuedCtx)) return fn(target, ...args);
    const call = async (): Promise<unknown> => fn(await target.ctx, ...args);
    const earlier = target.last;
    const result = earlier.then(call, role === 'free' ? call : undefined);
    target.last = isAwaited ? result.catch(() => earlier) : result;
    detach(target.last);
    return role === 'copy' ? new QueuedCtx(result) : result;
  };
}
