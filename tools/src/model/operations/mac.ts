import { Mac, type MacCtx } from '@provender/core';
import fc from 'fast-check';
import { type Action, actionLists, commonActions, fetchBoth, inTurn, type OperationModel } from '../actions.js';
import { bytesOf, messageSizes, mostly, usually } from '../choices.js';
import { paramChoices } from '../params.js';
import { bytes, concat, isSame, type Params, without } from '../values.js';

interface MacState {
  readonly ctx: MacCtx;
  readonly method: Mac;
  /** With the key, as "key". */
  params: Params;
  /** The message so far, or `undefined` after a failed `reset`. */
  parts: readonly Uint8Array[] | undefined;
  /** Whether a tag has been released since the caller last gave a key or an IV. */
  isSpent: boolean;
}

/** Two tags under one key and IV give away the key of these. */
const ONE_TIME = ['GMAC', 'POLY1305'];

function accept(state: MacState, params: Params): void {
  state.params = { ...state.params, ...params };
  if ('key' in params || 'iv' in params) state.isSpent = false;
}

const update =
  (data: Uint8Array): Action<MacState> =>
  async (run, state) => {
    if (await run.call(state.ctx, 'update', data)) state.parts &&= [...state.parts, data];
  };

const final: Action<MacState> = async (run, state) => {
  const { ctx, method, params, parts } = state;
  const tag = await run.call(ctx, 'final');
  if (!tag || !parts) return;
  run.require(!(state.isSpent && ONE_TIME.includes(method.name)), 'a one-time key or IV gives one tag');
  state.isSpent = true;
  const whole = await run.call(method, 'compute', params.key, concat(parts), without(params, 'key'));
  run.require(isSame(tag, whole), 'a stream gives what one call gives with all the params that it accepted');
};

const reset =
  ([key, params]: [Uint8Array | undefined, Params | undefined]): Action<MacState> =>
  async (run, state) => {
    run.note({ key });
    const isReset = await run.call(state.ctx, 'reset', key, params);
    state.parts = isReset && state.parts && [];
    if (isReset) accept(state, { ...params, ...(key && { key }) });
  };

export const macModel: OperationModel<Mac> = {
  name: 'mac',
  kind: Mac,
  weight: 10,
  sequences(algorithm, size) {
    const keys = bytesOf(usually(algorithm.is('SIPHASH') ? 16 : 32, [0, 1, 13, 16, 33, 64, 65, 128, 129], 8));
    const { initial, late } = paramChoices(algorithm.name, algorithm.settableCtxParams(), ['digest', 'cipher', 'iv'], {
      key: [
        [bytes(32, 9), bytes(16, 9)],
        [bytes(0), bytes(129)],
      ],
    });
    const none = fc.constant(undefined);
    const resets = fc.tuple(mostly(none, keys, 6), mostly(none, late, 6)).map(reset);
    const actions = actionLists<MacState>([
      [12, bytesOf(messageSizes(algorithm.name, size)).map(update)],
      [2, fc.constant(final)],
      [3, resets],
      [3, resets.map((again) => inTurn([final, again]))],
      ...commonActions(algorithm, late, accept),
    ]);
    return fc.tuple(mostly(keys, none), initial, actions).map(([key, params, act]) => async (run) => {
      const [method] = await fetchBoth(run, Mac, algorithm.name);
      run.note({ key });
      const ctx = await run.call(method, 'newCtx', key, params);
      if (ctx)
        await act(run, { ctx, method, params: { ...params, ...(key && { key }) }, parts: [], isSpent: false }, final);
      else if (key) await run.call(method, 'compute', key, key, params);
    });
  },
};
