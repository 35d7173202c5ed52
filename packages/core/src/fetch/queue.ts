import { detach } from '../async/awaitable.js';
import type { DispatchFunction } from '../dispatch/table.js';
import { keepValue } from '../params/keep.js';

/** Stands in for an async implementation's operation context, and holds the calls that wait their turn on it. */
class QueuedCtx {
  readonly ctx: Promise<unknown>;
  /** The last call. Once one fails that nobody awaits, so does every later one, with the same error. */
  last: Promise<unknown>;

  constructor(ctx: unknown) {
    this.ctx = Promise.resolve(ctx);
    this.last = this.ctx;
    detach(this.ctx);
  }
}

/** Calls whose caller awaits them, and whose failure leaves the context fit for the next. */
const SELF_CONTAINED = /^(final|..crypt|..capsulate|derive|generate|getCtxParams)$/;

/**
 * Makes the calls on an async implementation's context run in order. So one piece of code drives both kinds of
 * implementation: it makes its calls without waiting, and the last one's promise stands for them all.
 */
export function queued(fn: DispatchFunction, name: string): DispatchFunction {
  return (target, ...rest) => {
    if (name === 'newctx') return new QueuedCtx(fn(target, ...rest));
    // A request is answered in place.
    const args = name.startsWith('get') ? rest : rest.map(keepValue);
    if (!(target instanceof QueuedCtx)) return fn(target, ...args);
    const call = async (): Promise<unknown> => fn(await target.ctx, ...args);
    const earlier = target.last;
    const result = earlier.then(call, name === 'freectx' ? call : undefined);
    target.last = SELF_CONTAINED.test(name) ? result.catch(() => earlier) : result;
    detach(target.last);
    return name === 'dupctx' ? new QueuedCtx(result) : result;
  };
}
