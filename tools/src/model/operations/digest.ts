import { Digest, type DigestCtx } from '@provender/core';
import fc from 'fast-check';
import { type Action, actionLists, commonActions, fetchBoth, type OperationModel } from '../actions.js';
import { bytesOf, messageSizes, mostly, usually } from '../choices.js';
import { paramChoices } from '../params.js';
import { concat, isSame, type Params } from '../values.js';

interface DigestState {
  readonly ctx: DigestCtx;
  readonly method: Digest;
  params: Params;
  /** The message so far, or `undefined` after a call whose effect the model does not predict. */
  parts: readonly Uint8Array[] | undefined;
}

function accept(state: DigestState, params: Params): void {
  // SSL 3's master secret is hashed where it is set, and "size" and "xoflen" are two names of one param.
  if ('ssl3-ms' in params || ('size' in params && 'xoflen' in params)) state.parts = undefined;
  const { size, xoflen, ...rest } = state.params;
  state.params = { ...('size' in params || 'xoflen' in params ? rest : state.params), ...params };
}

const update =
  (data: Uint8Array): Action<DigestState> =>
  async (run, state) => {
    if (await run.call(state.ctx, 'update', data)) state.parts &&= [...state.parts, data];
  };

const final =
  (xoflen?: number): Action<DigestState> =>
  async (run, state) => {
    const output = await run.call(state.ctx, 'final', xoflen);
    if (xoflen !== undefined) accept(state, { xoflen });
    if (!output) state.parts = undefined;
    if (!state.parts) return;
    const params = Object.keys(state.params).length > 0 ? state.params : undefined;
    const whole = await run.call(state.method, 'digest', concat(state.parts), params);
    run.require(isSame(output, whole), 'a stream gives what one call gives with all the params that it accepted');
  };

const reset =
  (params: Params | undefined): Action<DigestState> =>
  async (run, state) => {
    const isReset = await run.call(state.ctx, 'reset', params);
    // Which params outlast a reset differs by algorithm, as in OpenSSL, so the model follows only a context with none.
    state.parts = isReset && Object.keys(state.params).length === 0 ? [] : undefined;
    accept(state, params ?? {});
  };

const squeeze =
  (length: number): Action<DigestState> =>
  async (run, state) => {
    if (await run.call(state.ctx, 'squeeze', length)) state.parts = undefined;
  };

export const digestModel: OperationModel<Digest> = {
  name: 'digest',
  kind: Digest,
  weight: 2,
  sequences(algorithm, size) {
    const { initial, late } = paramChoices(algorithm.name, algorithm.settableCtxParams(), ['pub']);
    const actions = actionLists<DigestState>([
      [12, bytesOf(messageSizes(algorithm.name, size, algorithm.blockSize)).map(update)],
      [2, usually(undefined, [0, 20, 200], 7).map(final)],
      [3, mostly(fc.constant(undefined), late, 7).map(reset)],
      [algorithm.isXof ? 5 : 1, fc.constantFrom(1, 0, 32, 168, 200).map(squeeze)],
      ...commonActions(algorithm, late, accept),
    ]);
    const facts = algorithm.gettableParams().map(({ key }) => key);
    return fc.tuple(initial, actions).map(([params, act]) => async (run) => {
      const [method] = await fetchBoth(run, Digest, algorithm.name);
      await run.call(method, 'getParams', facts);
      const ctx = await run.call(method, 'newCtx', params);
      if (!ctx) return;
      const state: DigestState = { ctx, method, params: {}, parts: [] };
      accept(state, params);
      await act(run, state, final());
    });
  },
};
