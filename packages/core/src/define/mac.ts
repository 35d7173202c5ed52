import type { Awaitable } from '../async/awaitable.js';
import { copyBytes, wipe } from '../bytes/bytes.js';
import { MacIds, OperationIds } from '../dispatch/ids.js';
import type { MacFunctions } from '../dispatch/symmetric.js';
import { writeTable } from '../dispatch/table.js';
import { badState, ctxFunctions, type DefinedCtx, dropState, type StreamState, setParams } from './ctx.js';
import { type AlgorithmDefinition, type AlgorithmSpec, defineAlgorithm } from './definition.js';
import type { ProviderContext } from './provider-context.js';
import { param, readParams, required, type Schema, type Values } from './schema.js';

/** A MAC in progress. */
export interface MacState<S extends Schema = Schema> extends StreamState<S> {
  /** Bytes of output, unless the param "size" changes that. */
  readonly size: number;
  readonly blockSize?: number;
  update(bytes: Uint8Array): unknown;
  /** `params` holds all that have been set by now. */
  final(params: Values<S>): Awaitable<Uint8Array>;
  clone?(): MacState<S>;
}

/** A MAC, as `defineMac` takes it. */
export interface MacSpec<S extends Schema = Schema> extends AlgorithmSpec {
  /** Its params besides "key". */
  readonly params?: S;
  /** The key is wiped when the context is freed, so a state that outlives it as a clone copies what it keeps. */
  create(key: Uint8Array, params: Values<S>, provider: ProviderContext): MacState<S>;
  /** A whole message. Returning nothing sends the call to `create` instead. */
  compute?(
    key: Uint8Array,
    message: Uint8Array,
    params: Values<S>,
    provider: ProviderContext,
  ): Awaitable<Uint8Array | undefined>;
}

/** Compiles a MAC into its dispatch table. */
export function defineMac<S extends Schema = Record<never, never>>(spec: MacSpec<S>): AlgorithmDefinition {
  type Ctx = DefinedCtx<S, MacState<S>>;
  function stateOf({ state }: Ctx): MacState<S> {
    if (!state) throw badState(`${spec.names[0]} has not been given a key.`);
    return state;
  }
  return defineAlgorithm(OperationIds.mac, spec, () => {
    const schema = { key: param.bytes(), ...spec.params } as Schema as S;
    const { compute } = spec;
    const common = ctxFunctions<S, Ctx>(
      schema,
      { size: param.uint(), 'block-size': param.uint() },
      ({ state, params }) => ({
        size: params.size ?? state?.size,
        'block-size': state?.blockSize,
      }),
    );
    const init: MacFunctions<Ctx>['init'] = (ctx, key, params) => {
      dropState(ctx);
      setParams(schema, ctx, params);
      const values: { key?: Uint8Array } = ctx.params;
      if (key) {
        wipe(values.key);
        values.key = copyBytes(key);
      }
      ctx.state = spec.create(required(values, 'key'), ctx.params, ctx.provider);
    };
    return writeTable<MacFunctions<Ctx>>(MacIds, {
      ...common,
      init,
      // A new key starts the MAC anew, as in OpenSSL.
      setCtxParams: (ctx, params) =>
        params.some(({ key }) => key === 'key') ? init(ctx, undefined, params) : common.setCtxParams(ctx, params),
      update: (ctx, bytes) => stateOf(ctx).update(bytes) as Awaitable<void>,
      final: (ctx) => stateOf(ctx).final(ctx.params),
      compute:
        compute &&
        ((provider, key, message, params) =>
          compute(key, message, readParams(spec.params, params), provider as ProviderContext)),
    });
  });
}
