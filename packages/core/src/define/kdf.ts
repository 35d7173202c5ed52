import type { Awaitable } from '../async/awaitable.js';
import { KdfIds, OperationIds } from '../dispatch/ids.js';
import type { KdfFunctions } from '../dispatch/symmetric.js';
import { writeTable } from '../dispatch/table.js';
import { ProvenderError } from '../errors/error.js';
import { ctxFunctions, type DefinedCtx, setParams } from './ctx.js';
import { type AlgorithmDefinition, type AlgorithmSpec, defineAlgorithm } from './definition.js';
import type { ProviderContext } from './provider-context.js';
import { param, type Schema, type Values, wipeValues } from './schema.js';

/** A key derivation function, as `defineKdf` takes it. */
export interface KdfSpec<S extends Schema = Schema> extends AlgorithmSpec {
  readonly params: S;
  /** The output's length, where the params fix it. */
  size?(params: Values<S>, provider: ProviderContext): number | undefined;
  /** `length` is at least 1. */
  derive(length: number, params: Values<S>, provider: ProviderContext): Awaitable<Uint8Array>;
}

/** Compiles a KDF into its dispatch table. */
export function defineKdf<S extends Schema>(spec: KdfSpec<S>): AlgorithmDefinition {
  return defineAlgorithm(OperationIds.kdf, spec, () =>
    writeTable<KdfFunctions<DefinedCtx<S>>>(KdfIds, {
      ...ctxFunctions<S, DefinedCtx<S>>(spec.params, { size: param.uint() }, ({ params, provider }) => ({
        size: spec.size?.(params, provider),
      })),
      reset(ctx) {
        wipeValues(ctx.params);
        ctx.params = {};
      },
      derive(ctx, length, params) {
        setParams(spec.params, ctx, params);
        if (length < 1)
          throw new ProvenderError('ERR_KEY_LENGTH', `${spec.names[0]} must be asked for at least one byte.`);
        return spec.derive(length, ctx.params, ctx.provider);
      },
    }),
  );
}
