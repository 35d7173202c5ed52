import { isBytes, timingSafeEqual } from '../bytes/bytes.js';
import type { CtxFunctions } from '../dispatch/operation.js';
import { ProvenderError } from '../errors/error.js';
import { type Param, ParamType } from '../params/param.js';
import type { ProviderContext } from './provider-context.js';
import {
  answer,
  copyValues,
  describeParams,
  readParams,
  type Schema,
  type Types,
  type Values,
  wipeValues,
} from './schema.js';

/** What the state of any streaming algorithm may have. */
export interface StreamState<S extends Schema> {
  /** Returns an independent copy. Without this method, `dup()` throws `ERR_UNSUPPORTED`. */
  clone?(): this | StreamState<S>;
  /** Is called with the params that are set after the state was created. It must throw if it is too late for one. */
  setParams?(changed: Values<S>): void;
  /** Wipes the state. */
  destroy?(): void;
}

/** The provider-side context of a defined algorithm. */
export interface DefinedCtx<S extends Schema, State = undefined> {
  readonly provider: ProviderContext;
  params: Values<S>;
  state: State | undefined;
}

/** Reads params into a context. If one is invalid, or the running state refuses one, the context is left as it was. */
export function setParams<S extends Schema>(
  schema: S | undefined,
  ctx: DefinedCtx<S, StreamState<S> | undefined>,
  params: readonly Param[] | undefined,
): void {
  if (!params?.length) return;
  const changed = readParams(schema, params, ctx.params);
  ctx.state?.setParams?.(changed);
  Object.assign(ctx.params, changed);
}

/** Wipes and forgets a context's running state. */
export function dropState(ctx: DefinedCtx<Schema, { destroy?(): void } | undefined>): void {
  ctx.state?.destroy?.();
  ctx.state = undefined;
}

/** Returns the error for a call or a param that comes too late or out of order: `ERR_BAD_STATE`. */
export function badState(problem: string): ProvenderError {
  return new ProvenderError('ERR_BAD_STATE', problem);
}

function isSameValue(a: unknown, b: unknown): boolean {
  if (typeof a === 'string' && typeof b === 'string') return a.toUpperCase() === b.toUpperCase();
  return isBytes(a) && isBytes(b) ? timingSafeEqual(a, b) : a === b;
}

/** Returns the first param that `changed` would give a new value although it is not among the `lateParams`. */
export function findTooLate(changed: object, inForce: object, lateParams: readonly string[]): string | undefined {
  return Object.entries(changed).find(
    ([key, value]) => !lateParams.includes(key) && !isSameValue(value, (inForce as Values<Schema>)[key]),
  )?.[0];
}

/**
 * Returns the dispatch functions that create, copy and free a context, and set and get its params. Every settable
 * param can be read back, except byte strings that are not marked `isReadable`, which may be secrets.
 */
export function ctxFunctions<S extends Schema, Ctx extends DefinedCtx<S, StreamState<S> | undefined>>(
  schema: S | undefined,
  gettable: Types | undefined,
  answers?: (ctx: Ctx) => object | undefined,
): Required<CtxFunctions<Ctx>> & { newctx(provider: unknown): Ctx } {
  const settable = describeParams(schema);
  const readable = Object.fromEntries(
    Object.entries(schema ?? {}).filter(([, { type, isReadable }]) => type !== ParamType.octetString || isReadable),
  );
  const described = describeParams({ ...readable, ...gettable });
  return {
    newctx: (provider) => ({ provider, params: {}, state: undefined }) as Ctx,
    dupctx(ctx) {
      if (ctx.state && !ctx.state.clone)
        throw new ProvenderError('ERR_UNSUPPORTED', 'this context cannot be duplicated.');
      return { ...ctx, params: copyValues(ctx.params), state: ctx.state?.clone?.() };
    },
    freectx(ctx) {
      dropState(ctx);
      wipeValues(ctx.params);
    },
    setCtxParams: (ctx, params) => setParams(schema, ctx, params),
    getCtxParams(ctx, request) {
      answer(
        request.filter(({ key }) => Object.hasOwn(readable, key)),
        ctx.params,
      );
      answer(request, answers?.(ctx));
    },
    settableCtxParams: () => settable,
    gettableCtxParams: () => described,
  };
}
