import { Rand, type RandCtx } from '@provender/core';
import fc from 'fast-check';
import { type Action, actionLists, commonActions, fetchBoth, type OperationModel } from '../actions.js';
import { around, bytesOf, mostly, usually } from '../choices.js';
import { paramChoices } from '../params.js';
import { bytes, type Params } from '../values.js';

interface RandState {
  readonly ctx: RandCtx;
  params: Params;
}

const ENTROPY = { test_entropy: bytes(48, 5), test_nonce: bytes(16, 6), strength: 256 };

const options = fc.record(
  {
    strength: usually(128, [0, 256, 257]),
    predictionResistance: usually(false, [true], 7),
    input: bytesOf(around(0, 32, 48)),
  },
  { requiredKeys: [], noNullPrototype: true },
);

export const randModel: OperationModel<Rand> = {
  name: 'rand',
  kind: Rand,
  weight: 5,
  sequences(algorithm) {
    const hasParent = algorithm.name.endsWith('DRBG');
    const isPredictable = hasParent || algorithm.is('TEST-RAND');
    const needed = ['digest', 'cipher', 'mac', 'test_entropy'];
    const { initial, late } = paramChoices(algorithm.name, algorithm.settableCtxParams(), needed, {
      strength: [[256], [0]],
      max_request: [[65_536], [16]],
    });
    const generate =
      ([length, given]: [number, Params]): Action<RandState> =>
      async (run, { ctx }) => {
        const output = await run[isPredictable ? 'call' : 'callUnpredictable'](ctx, 'generate', length, given);
        run.require(!output || output.length === length, 'a generator returns as many bytes as were asked for');
      };
    const calling =
      (method: 'instantiate' | 'uninstantiate' | 'reseed') =>
      (given?: Params): Action<RandState> =>
      (run, { ctx }) =>
        run.call(ctx, method, given);
    const reseeds = fc.tuple(options, usually(undefined, [bytes(48), bytes(1)], 6));
    const actions = actionLists<RandState>([
      [12, fc.tuple(mostly(around(0, 16, 32, 64), around(65_536), 9.5), options).map(generate)],
      [3, reseeds.map(([{ strength, ...given }, entropy]) => calling('reseed')({ ...given, entropy }))],
      [3, options.map(calling('instantiate'))],
      [2, fc.constant(calling('uninstantiate')())],
      ...commonActions<RandState>(algorithm, late),
    ]);
    return fc
      .tuple(initial, mostly(options, fc.constant(undefined)), actions)
      .map(([params, start, act]) => async (run) => {
        const [method] = await fetchBoth(run, Rand, algorithm.name);
        const source = hasParent ? await run.call(Rand, 'fetch', run.setup.libctx, 'TEST-RAND') : undefined;
        const parent = source && (await run.call(source, 'newCtx', ENTROPY));
        if (parent) await run.call(parent, 'instantiate');
        const ctx = await run.call(method, 'newCtx', params, parent);
        if (ctx && start) await run.call(ctx, 'instantiate', start);
        if (ctx) await act(run, { ctx, params }, generate([16, {}]));
      });
  },
};
