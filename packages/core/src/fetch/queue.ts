import { detach } from '../async/awaitable.js';
import { copyBytes, isBytes } from '../bytes/bytes.js';
import type { DispatchFunction } from '../dispatch/table.js';

/** Stands in for an async implementation's operation context, and holds the calls that wait their turn on it. */
class QueuedCtx {
  readonly ctx: Promise<unknown>;
  /** The last call. Once one fails, so does every later one, with the same error. */
  last: Promise<unknown>;

  constructor(ctx: unknown) {
    this.ctx = Promise.resolve(ctx);
    this.last = this.ctx;
    detach(this.ctx);
  }
}

/** The caller may change its bytes as soon as the call returns, before the provider has read them. */
function snapshot(value: unknown): unknown {
  if (isBytes(value)) return copyBytes(value);
  if (!Array.isArray(value) || !value.some((param) => isBytes(param?.data))) return value;
  return value.map((param) => ({ ...param, data: snapshot(param.data) }));
}

/**
 * Makes the calls on an async implementation's context run in order. So one piece of code drives both kinds of
 * implementation: it makes its calls without waiting, and the last one's promise stands for them all.
 */
export function queued(fn: DispatchFunction, name: string): DispatchFunction {
  return (target, ...rest) => {
    if (name === 'newctx') return new QueuedCtx(fn(target, ...rest));
    const args = rest.map(snapshot);
    if (!(target instanceof QueuedCtx)) return fn(target, ...args);
    const call = async (): Promise<unknown> => fn(await target.ctx, ...args);
    const result = target.last.then(call, name === 'freectx' ? call : undefined);
    target.last = result;
    detach(result);
    return name === 'dupctx' ? new QueuedCtx(result) : result;
  };
}
