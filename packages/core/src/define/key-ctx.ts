import type { KeyInit } from '../dispatch/asymmetric.js';
import { ctxFunctions, type DefinedCtx, dropState, type StreamState, setParams } from './ctx.js';
import type { AlgorithmSpec } from './definition.js';
import type { ProviderContext } from './provider-context.js';
import { type Answers, type Schema, type Values, writeParams } from './schema.js';

/** What the definitions of all operations on keys share. `K` is the form of key that the provider's key manager has. */
export interface KeyOperationSpec<K, S extends Schema> extends AlgorithmSpec {
  /** The params that a caller may set. */
  readonly params?: S;
  /** The params that `getParams` answers. */
  readonly gettable?: Schema;
  /** Returns the values of the `gettable` params. */
  getParams?(key: K, params: Values<S>, provider: ProviderContext): Answers;
  /** Returns the params that an operation starts with, where they depend on the key or the purpose. */
  defaults?(key: K, purpose: string): Values<S>;
  /** Is called at the start and whenever params are set. If it throws, the params stay as they were. */
  check?(key: K, params: Values<S>, purpose: string, provider: ProviderContext): void;
}

/** The provider-side context of an operation on a key. */
export interface DefinedKeyCtx<K, S extends Schema, State = undefined> extends DefinedCtx<S, State> {
  key: K;
  /** A peer's or a sender's key. */
  other: K | undefined;
  purpose: string;
}

/** Returns the dispatch functions that all operations on keys share, and a factory for their init functions. */
export function keyCtxFunctions<K, S extends Schema, State extends StreamState<S> | undefined = undefined>(
  spec: KeyOperationSpec<K, S>,
) {
  type Ctx = DefinedKeyCtx<K, S, State>;
  const common = ctxFunctions<S, Ctx>(spec.params, spec.gettable, (ctx) =>
    spec.getParams?.(ctx.key, ctx.params, ctx.provider),
  );
  const setCtxParams: typeof common.setCtxParams = (ctx, params) => {
    const next = { ...ctx, params: { ...ctx.params } };
    setParams(spec.params, next, params);
    spec.check?.(ctx.key, next.params, ctx.purpose, ctx.provider);
    ctx.params = next.params;
  };
  const init =
    (purpose: string): KeyInit<Ctx> =>
    (ctx, key, params) => {
      dropState(ctx);
      ctx.key = key as K;
      ctx.other = undefined;
      ctx.purpose = purpose;
      Object.assign(ctx.params, spec.defaults?.(ctx.key, purpose));
      setCtxParams(ctx, params);
    };
  const keyDefaults =
    spec.defaults &&
    ((key: unknown, purpose: string) =>
      writeParams<Schema>(spec.params ?? {}, spec.defaults?.(key as K, purpose) as Answers));
  return { common: { ...common, setCtxParams, keyDefaults }, init };
}
