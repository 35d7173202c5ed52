import { Kem, type KemCtx } from '@provender/core';
import fc from 'fast-check';
import {
  type Action,
  actionLists,
  commonActions,
  fetchBoth,
  importKey,
  type OperationModel,
  referenceKey,
} from '../actions.js';
import { wholeKey } from '../key-variants.js';
import { paramChoices } from '../params.js';
import { bytes, isSame, type Params, without } from '../values.js';
import { ciphertextDamages } from './asym-cipher.js';
import { keyChoices, samplesFor } from './keyed.js';

interface KemState {
  readonly ctx: KemCtx;
  params: Params;
}

export const kemModel: OperationModel<Kem> = {
  name: 'kem',
  kind: Kem,
  weight: 2,
  sequences(algorithm) {
    const { initial, late } = paramChoices(algorithm.name, algorithm.settableCtxParams(), ['operation']);
    const purposes = fc.constantFrom('encapsulate', 'decapsulate');
    const actions = actionLists<KemState>(commonActions(algorithm, late), 3);
    const calls = fc.array(purposes, { maxLength: 1 });
    return fc
      .tuple(keyChoices(samplesFor(algorithm)), purposes, initial, ciphertextDamages, actions, calls)
      .map(([{ variant, isMoved }, purpose, params, damage, act, further]) => async (run) => {
        const [method, reference] = await fetchBoth(run, Kem, algorithm.name);
        const key = await importKey(run, variant, isMoved);
        const owner = await referenceKey(run, wholeKey(variant.sample));
        const ctx = key && (await run.call(method, 'newCtx', purpose, key, params));
        if (!ctx) return;

        const encapsulate: Action<KemState> = async (_, state) => {
          const sent = await run[state.params.ikme ? 'call' : 'callUnpredictable'](state.ctx, 'encapsulate');
          // As in OpenSSL, ML-KEM uses its "ikme" once.
          if (algorithm.name.startsWith('ML-KEM')) state.params = without(state.params, 'ikme');
          if (!sent || !variant.isSound) return;
          const secret = await run.ask(reference, 'decapsulate', owner, sent.ciphertext, state.params);
          run.require(isSame(secret, sent.secret), 'a ciphertext that is released decapsulates to its secret');
        };
        const decapsulate: Action<KemState> = async (_, state) => {
          const sent = await run.prepare(reference, 'encapsulate', owner, state.params);
          await run.call(state.ctx, 'decapsulate', damage(sent?.ciphertext ?? bytes(32)));
        };
        await act(run, { ctx, params }, async (...args) => {
          for (const call of [purpose, ...further]) await { encapsulate, decapsulate }[call as 'encapsulate'](...args);
        });
      });
  },
};
