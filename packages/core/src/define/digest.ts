import type { Awaitable } from '../async/awaitable.js';
import type { DigestFunctions } from '../dispatch/digest.js';
import { DigestIds, OperationIds } from '../dispatch/ids.js';
import { writeTable } from '../dispatch/table.js';
import { ProvenderError } from '../errors/error.js';
import { ParamType } from '../params/param.js';
import { badState, ctxFunctions, type DefinedCtx, dropState, type StreamState, setParams } from './ctx.js';
import { type AlgorithmDefinition, type AlgorithmSpec, defineAlgorithm } from './definition.js';
import type { ProviderContext } from './provider-context.js';
import { type Answers, answer, type Schema, type Values, wipeValues } from './schema.js';

/** A hash in progress. */
export interface DigestState<S extends Schema = Schema> extends StreamState<S> {
  update(bytes: Uint8Array): unknown;
  /** `params` holds all that have been set by now. */
  final(params: Values<S>): Awaitable<Uint8Array>;
  squeeze?(length: number): Awaitable<Uint8Array>;
  clone?(): DigestState<S>;
}

/** A digest, as `defineDigest` takes it. It needs `create`, or `digest`, or both. */
export interface DigestSpec<S extends Schema = Schema> extends AlgorithmSpec {
  readonly size: number;
  readonly blockSize?: number;
  /** Its output can have any length. Declare the param "xoflen" too. */
  readonly xof?: boolean;
  /** Its AlgorithmIdentifier has no parameters, not even NULL. */
  readonly algidAbsent?: boolean;
  /** Its name in S/MIME's `micalg`. */
  readonly micalg?: string;
  readonly params?: S;
  /** The values in force of its params, where they are not simply those that were set. */
  getParams?(params: Values<S>): Answers<S>;
  /** Called at the first input, with the params set until then. */
  create?(params: Values<S>, provider: ProviderContext): DigestState<S>;
  /** Hashes a whole message, with no params. */
  digest?(bytes: Uint8Array, provider: ProviderContext): Awaitable<Uint8Array>;
}

interface Ctx<S extends Schema> extends DefinedCtx<S, DigestState<S>> {
  isSqueezed?: boolean;
}

function streaming<S extends Schema>(
  spec: DigestSpec<S>,
  create: NonNullable<DigestSpec<S>['create']>,
): DigestFunctions<Ctx<S>> {
  const stateOf = (ctx: Ctx<S>): DigestState<S> => (ctx.state ??= create(ctx.params, ctx.provider));
  function absorbing(ctx: Ctx<S>): DigestState<S> {
    if (ctx.isSqueezed) throw badState('after a squeeze, a digest can only be squeezed again.');
    return stateOf(ctx);
  }
  return {
    ...ctxFunctions<S, Ctx<S>>(
      spec.params,
      spec.micalg ? { micalg: { type: ParamType.utf8String } } : {},
      ({ params }) => ({
        ...spec.getParams?.(params),
        micalg: spec.micalg,
      }),
    ),
    init(ctx, params) {
      dropState(ctx);
      ctx.isSqueezed = false;
      wipeValues(ctx.params);
      ctx.params = {};
      setParams(spec.params, ctx, params);
    },
    update: (ctx, bytes) => absorbing(ctx).update(bytes) as Awaitable<void>,
    final: (ctx) => absorbing(ctx).final(ctx.params),
    squeeze: spec.xof
      ? (ctx, length) => {
          const state = stateOf(ctx);
          if (!state.squeeze) throw new ProvenderError('ERR_UNSUPPORTED', `${spec.names[0]} cannot be squeezed.`);
          ctx.isSqueezed = true;
          return state.squeeze(length);
        }
      : undefined,
  };
}

/** Compiles a digest into its dispatch table. */
export function defineDigest<S extends Schema = Record<never, never>>(spec: DigestSpec<S>): AlgorithmDefinition {
  return defineAlgorithm(OperationIds.digest, spec, () => {
    const { create, digest, size, blockSize = 1, xof = false, algidAbsent = false } = spec;
    const described = [
      { key: 'size', type: ParamType.unsignedInteger },
      { key: 'blocksize', type: ParamType.unsignedInteger },
      { key: 'xof', type: ParamType.integer },
      { key: 'algid-absent', type: ParamType.integer },
    ];
    return writeTable<Partial<DigestFunctions<Ctx<S>>>>(DigestIds, {
      ...(create && streaming(spec, create)),
      digest: digest && ((provider, bytes) => digest(bytes, provider as ProviderContext)),
      getParams: (request) => answer(request, { size, blocksize: blockSize, xof, 'algid-absent': algidAbsent }),
      gettableParams: () => described,
    });
  });
}
