import { type Awaitable, assumeSync } from '../async/awaitable.js';
import { OperationIds, RandIds } from '../dispatch/ids.js';
import type { RandFunctions } from '../dispatch/symmetric.js';
import { type DispatchTable, readTable, writeTable } from '../dispatch/table.js';
import { disposedError } from '../errors/arguments.js';
import type { Param } from '../params/param.js';
import { ctxFunctions, type DefinedCtx, type StreamState, setParams } from './ctx.js';
import { type AlgorithmDefinition, type AlgorithmSpec, defineAlgorithm } from './definition.js';
import type { ProviderContext } from './provider-context.js';
import type { Answers, Schema, Values } from './schema.js';

/** Where a generator's seeds come from: its parent, or core. Entropy and strength are in bits, lengths in bytes. */
export interface SeedSource {
  /** Returns a seed with at least `entropy` bits. Wipe it after use. */
  getSeed(entropy: number, minLength: number, maxLength: number, predictionResistance: boolean): Uint8Array;
  /** Returns `undefined` if the parent has no nonces. The seed must then be longer instead (SP 800-90A, 8.6.7). */
  getNonce(strength: number, minLength: number, maxLength: number): Uint8Array | undefined;
  /** Returns the parent's strength, or `undefined` if there is no parent or it reports none. */
  strength(): number | undefined;
  /** Returns how often the parent has been seeded, if it reports that. A child reseeds when that changes. */
  reseedCounter?(): number | undefined;
}

/** What a call on a generator asks for. `input` is the additional input or the personalization string. */
export interface RandRequest {
  readonly strength: number;
  readonly predictionResistance: boolean;
  readonly input: Uint8Array | undefined;
}

/** The state of one random generator. Its `setParams` is called with every param that is set. */
export interface RandState<S extends Schema = Schema> extends Omit<StreamState<S>, 'clone'> {
  /** Seeds the generator for the first time. */
  instantiate?(request: RandRequest, params: Values<S>): Awaitable<void>;
  /** Returns exactly `length` bytes. Core does not check that `instantiate` has been called. */
  generate(length: number, request: RandRequest, params: Values<S>): Awaitable<Uint8Array>;
  /** Mixes in fresh entropy. Without this method, `reseed()` has no effect. */
  reseed?(entropy: Uint8Array | undefined, request: RandRequest, params: Values<S>): Awaitable<void>;
  /** Wipes the state, so that it must be instantiated again. */
  uninstantiate?(): void;
  /** Seeds a child. Without it, a child is seeded by `generate`. */
  getSeed?: SeedSource['getSeed'];
  /** Returns a nonce for a child. */
  getNonce?: SeedSource['getNonce'];
  /** Returns the values of the params in `gettable`. */
  getParams?(params: Values<S>): Answers;
}

/** A random generator, as `defineRand` takes it. */
export interface RandSpec<S extends Schema = Schema> extends AlgorithmSpec {
  /** The params that a caller may set. */
  readonly params?: S;
  /** The params that its state's `getParams` answers. */
  readonly gettable?: Schema;
  /** Returns the state of a new generator, which is not yet seeded. */
  create(seeds: SeedSource, provider: ProviderContext): RandState<S>;
}

function seedSource(
  { core, handle }: ProviderContext,
  parent: unknown,
  dispatch: DispatchTable | undefined,
): SeedSource {
  if (!dispatch) {
    return {
      getSeed: (entropy, min, max) => core.getEntropy(handle, entropy, min, max),
      getNonce: (_, min, max) => core.getNonce(handle, min, max),
      strength: () => undefined,
    };
  }
  const table = readTable<RandFunctions>(RandIds, dispatch);
  function ask(key: string): number | undefined {
    const request: Param = { key, type: 2, data: undefined };
    table.getCtxParams?.(parent, [request]);
    return request.data === undefined ? undefined : Number(request.data);
  }
  return {
    getSeed: (entropy, min, max, fresh) =>
      table.getSeed?.(parent, entropy, min, max, fresh, undefined) ??
      assumeSync(table.generate(parent, Math.min(Math.max(Math.ceil(entropy / 8), min), max), 0, fresh, undefined)),
    getNonce: (strength, min, max) => table.nonce?.(parent, strength, min, max),
    strength: () => ask('strength'),
    reseedCounter: () => ask('reseed_counter'),
  };
}

/** Compiles a random generator into an algorithm for `defineProvider`. provider-rand(7). */
export function defineRand<S extends Schema = Record<never, never>>(spec: RandSpec<S>): AlgorithmDefinition {
  type Ctx = DefinedCtx<S, RandState<S>>;
  return defineAlgorithm(OperationIds.rand, spec, () => {
    const { dupctx: _, ...common } = ctxFunctions<S, Ctx>(spec.params, spec.gettable, (ctx) =>
      ctx.state?.getParams?.(ctx.params),
    );
    function stateOf({ state }: Ctx): RandState<S> {
      if (!state) throw disposedError('random generator');
      return state;
    }
    return writeTable<RandFunctions<Ctx>>(RandIds, {
      ...common,
      newctx(provctx, parent, parentDispatch) {
        const ctx = common.newctx(provctx);
        ctx.state = spec.create(seedSource(ctx.provider, parent, parentDispatch), ctx.provider);
        return ctx;
      },
      instantiate(ctx, strength, predictionResistance, input, params) {
        setParams(spec.params, ctx, params);
        return stateOf(ctx).instantiate?.({ strength, predictionResistance, input }, ctx.params);
      },
      uninstantiate: (ctx) => stateOf(ctx).uninstantiate?.(),
      generate: (ctx, length, strength, predictionResistance, input) =>
        stateOf(ctx).generate(length, { strength, predictionResistance, input }, ctx.params),
      reseed: (ctx, predictionResistance, entropy, input) =>
        stateOf(ctx).reseed?.(entropy, { strength: 0, predictionResistance, input }, ctx.params),
      getSeed: (ctx, entropy, min, max, fresh) => stateOf(ctx).getSeed?.(entropy, min, max, fresh),
      nonce: (ctx, strength, min, max) => stateOf(ctx).getNonce?.(strength, min, max),
    });
  });
}
