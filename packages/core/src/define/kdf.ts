import type { Awaitable } from '../async/awaitable.js';
import { wipe } from '../bytes/bytes.js';
import { KdfIds, OperationIds } from '../dispatch/ids.js';
import type { KdfFunctions } from '../dispatch/symmetric.js';
import { writeTable } from '../dispatch/table.js';
import { ProvenderError } from '../errors/error.js';
import type { Param } from '../params/param.js';
import { ctxFunctions, type DefinedCtx, dropState, setParams } from './ctx.js';
import { type AlgorithmDefinition, type AlgorithmSpec, defineAlgorithm } from './definition.js';
import type { ProviderContext } from './provider-context.js';
import { param, type Schema, type Values, wipeValues } from './schema.js';

/** A derivation that goes on from one call to the next. Setting a param ends it. */
export interface KdfState {
  derive(length: number): Awaitable<Uint8Array>;
  clone?(): KdfState;
  destroy?(): void;
}

/** A key derivation function, as `defineKdf` takes it. It needs `derive` or `create`. */
export interface KdfSpec<S extends Schema = Schema> extends AlgorithmSpec {
  readonly params: S;
  /** The output's length, where the params fix it. */
  size?(params: NoInfer<Values<S>>, provider: ProviderContext): number | undefined;
  /** Called whenever params are set, to refuse early what cannot work. */
  check?(params: NoInfer<Values<S>>, provider: ProviderContext): unknown;
  /** `length` is at least 1. */
  derive?(length: number, params: Values<S>, provider: ProviderContext): Awaitable<Uint8Array>;
  /** Called at the first derivation, for a KDF whose later ones continue its output. */
  create?(params: Values<S>, provider: ProviderContext): KdfState;
}

/** Compiles a KDF into its dispatch table. */
export function defineKdf<S extends Schema>(spec: KdfSpec<S>): AlgorithmDefinition {
  type Ctx = DefinedCtx<S, KdfState>;
  function setCtxParams(ctx: Ctx, params: readonly Param[] | undefined): void {
    if (!params?.length) return;
    const next: Ctx = { provider: ctx.provider, params: { ...ctx.params }, state: undefined };
    setParams(spec.params, next, params);
    spec.check?.(next.params, ctx.provider);
    dropState(ctx);
    for (const key in ctx.params) if (ctx.params[key] !== next.params[key]) wipe(ctx.params[key]);
    ctx.params = next.params;
  }
  return defineAlgorithm(OperationIds.kdf, spec, () =>
    writeTable<KdfFunctions<Ctx>>(KdfIds, {
      ...ctxFunctions<S, Ctx>(spec.params, { size: param.uint() }, ({ params, provider }) => ({
        size: spec.size?.(params, provider),
      })),
      setCtxParams,
      reset(ctx) {
        dropState(ctx);
        wipeValues(ctx.params);
        ctx.params = {};
      },
      derive(ctx, length, params) {
        setCtxParams(ctx, params);
        if (length < 1)
          throw new ProvenderError('ERR_KEY_LENGTH', `${spec.names[0]} must be asked for at least one byte.`);
        if (spec.derive) return spec.derive(length, ctx.params, ctx.provider);
        ctx.state ??= spec.create?.(ctx.params, ctx.provider);
        if (ctx.state) return ctx.state.derive(length);
        throw new ProvenderError('ERR_PROVIDER_INVALID', `the KDF ${spec.names[0]} defines neither derive nor create.`);
      },
    }),
  );
}
