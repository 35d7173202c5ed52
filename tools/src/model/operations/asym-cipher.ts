import { AsymCipher, type AsymCipherCtx, type Key } from '@provender/core';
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
import { around, bytesOf, mostly, usually } from '../choices.js';
import { wholeKey } from '../key-variants.js';
import { paramChoices } from '../params.js';
import { bytes, concat, flip, hex, isSame, type Params, slice } from '../values.js';
import { keyChoices, samplesFor } from './keyed.js';

interface AsymCipherState {
  readonly ctx: AsymCipherCtx;
  readonly reference: AsymCipher;
  /** The whole sample key, in the reference. */
  readonly owner: Key;
  readonly isSound: boolean;
  params: Params;
  /** The label when the padding was last OAEP. A caller who then chooses another padding leaves it behind. */
  labelWithOaep?: unknown;
}

const isOaep = (params: Params): boolean => params['pad-mode'] === 'oaep' || params['pad-mode'] === 4;

function accept(state: AsymCipherState, params: Params): void {
  if (isOaep(state.params)) state.labelWithOaep = state.params['oaep-label'];
  state.params = { ...state.params, ...params };
}

type Damage = (ciphertext: Uint8Array) => Uint8Array;

/** Ways to spoil a ciphertext, which a KEM's tests share. */
export const ciphertextDamages: fc.Arbitrary<Damage> = usually<Damage, Damage>(
  (ciphertext) => ciphertext,
  [
    flip,
    (ciphertext) => slice(ciphertext, 1),
    (ciphertext) => concat([hex('00'), ciphertext]),
    (ciphertext) => hex('ff'.repeat(ciphertext.length)),
    (ciphertext) => hex('00'.repeat(ciphertext.length)),
    () => bytes(0),
  ],
  7,
);

const encrypt =
  (message: Uint8Array): Action<AsymCipherState> =>
  async (run, { ctx, reference, owner, isSound, params, labelWithOaep }) => {
    const ciphertext = await run.callUnpredictable(ctx, 'encrypt', message);
    if (!ciphertext || !isSound) return;
    const opened = await run.ask(reference, 'decrypt', owner, ciphertext, params);
    run.require(
      isSame(opened, message),
      'a ciphertext that is released decrypts with all the params that were accepted',
    );
    if (!('oaep-label' in params) || isSame(params['oaep-label'], bytes(0))) return;
    if (!isOaep(params) && params['oaep-label'] === labelWithOaep) return;
    const unlabelled = await run.ask(reference, 'decrypt', owner, ciphertext, { ...params, 'oaep-label': bytes(0) });
    run.require(!unlabelled, 'a label that was accepted is needed to decrypt');
  };

const decrypt =
  (message: Uint8Array, damage: Damage): Action<AsymCipherState> =>
  async (run, { ctx, reference, owner, isSound, params }) => {
    const sound = await run.prepare(reference, 'encrypt', owner, message, params);
    const ciphertext = damage(sound ?? bytes(owner.maxSize));
    const opened = await run.call(ctx, 'decrypt', ciphertext);
    if (!opened || !isSound || ciphertext !== sound) return;
    run.require(isSame(opened, message), 'a context decrypts what one call encrypted with the same params');
  };

export const asymCipherModel: OperationModel<AsymCipher> = {
  name: 'asym-cipher',
  kind: AsymCipher,
  weight: 6,
  sequences(algorithm) {
    const { initial, late } = paramChoices(algorithm.name, algorithm.settableCtxParams(), ['pad-mode'], {
      'pad-mode': [
        ['oaep', 'oaep', 'pkcs1'],
        ['none', 'pss', 4, 'NONE'],
      ],
    });
    // The longest messages of PKCS#1 v1.5, of OAEP with SHA-1 and SHA-256, and of no padding.
    const longest = [128, 256].flatMap((size) => [size - 11, size - 42, size - 66, size]);
    const messages = bytesOf(mostly(fc.constantFrom(16, 1, 0), around(...longest), 7));
    const uses = fc.tuple(messages, ciphertextDamages).map(([message, damage]) => ({
      encrypt: encrypt(message),
      decrypt: decrypt(message, damage),
    }));
    const purposes = fc.constantFrom('encrypt', 'decrypt');
    const actions = actionLists<AsymCipherState>(
      [
        [4, fc.tuple(uses, purposes).map(([use, purpose]) => use[purpose])],
        ...commonActions<AsymCipherState>(algorithm, late, accept),
      ],
      3,
    );
    return fc
      .tuple(keyChoices(samplesFor(algorithm)), purposes, initial, uses, actions)
      .map(([{ variant, isMoved }, purpose, params, use, act]) => async (run) => {
        const [method, reference] = await fetchBoth(run, AsymCipher, algorithm.name);
        const key = await importKey(run, variant, isMoved);
        const owner = await referenceKey(run, wholeKey(variant.sample));
        run.note({ purpose });
        const ctx = key && (await run.call(method, 'newCtx', purpose, key, params));
        if (ctx && owner) await act(run, { ctx, reference, owner, isSound: variant.isSound, params }, use[purpose]);
      });
  },
};
