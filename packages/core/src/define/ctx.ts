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
  /** An independent copy. Without it, `dup()` is refused. */
  clone?(): this | StreamState<S>;
  /** Hears of params that are set after it was created, and throws if it is too late for them. */
  setParams?(changed: Values<S>): void;
  /** Wipes it. */
  destroy?(): void;
}

/** The provider-side context of a defined algorithm. */
export interface DefinedCtx<S extends Schema, State = undefined> {
  readonly provider: ProviderContext;
  params: Values<S>;
  state: State | undefined;
}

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

export function dropState(ctx: DefinedCtx<Schema, { destroy?(): void } | undefined>): void {
  ctx.state?.destroy?.();
  ctx.state = undefined;
}

/** Returns the error for a call or a param that comes too late or out of order: `ERR_BAD_STATE`. */
export function badState(problem: string): ProvenderError {
  return new ProvenderError('ERR_BAD_STATE', problem);
}

/**
 * The functions that make, copy, free and parameterise a context. What can be set and is no byte string, which may be
 * a secret, can also be read back.
 */
export function ctxFunctions<S extends Schema, Ctx extends DefinedCtx<S, StreamState<S> | undefined>>(
  schema: S | undefined,
  gettable: Types | undefined,
  answers?: (ctx: Ctx) => object | undefined,
): Required<CtxFunctions<Ctx>> & { newctx(provider: unknown): Ctx } {
  const settable = describeParams(schema);
  const readable = Object.fromEntries(
    Object.entries(schema ?? {}).filter(([, { type }]) => type !== ParamType.octetString),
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
