import { Kdf, type KdfCtx, type Method } from '@provender/core';
import fc from 'fast-check';
import { type Action, actionLists, commonActions, fetchBoth, type OperationModel } from '../actions.js';
import { around, mostly } from '../choices.js';
import { type ParamChoices, paramChoices } from '../params.js';
import { isSame, type Params } from '../values.js';

interface KdfState {
  readonly ctx: KdfCtx;
  readonly method: Kdf;
  params: Params;
  /** False after a call whose effect the model does not predict. */
  isPredicted: boolean;
}

const NEEDED: Readonly<Record<string, readonly string[]>> = {
  any: [
    'digest',
    'key',
    'pass',
    'salt',
    'iter',
    'n',
    'r',
    'xcghash',
    'session_id',
    'type',
    'cekalg',
    'entropy',
    'nonce',
  ],
  'TLS13-KDF': ['mode', 'prefix', 'label'],
  'TLS1-PRF': ['secret', 'seed'],
  KBKDF: ['mac'],
  KRB5KDF: ['cipher', 'constant'],
  PKCS12KDF: ['id'],
  SNMPKDF: ['eid'],
  SRTPKDF: ['cipher'],
};

/** Params that keep a derivation short. By default scrypt takes a gigabyte, and bcrypt 16 rounds. */
function lowCost(algorithm: Method): Params {
  if (algorithm.is('SCRYPT')) return { n: 4 };
  return algorithm.is('BCRYPT-PBKDF') ? { iter: 1 } : {};
}

/** The params of a KDF, which some key exchanges share. */
export function kdfParamChoices(algorithm: Method): ParamChoices {
  const needed = [...NEEDED.any, ...(NEEDED[algorithm.name] ?? [])];
  const { initial, late } = paramChoices(algorithm.name, algorithm.settableCtxParams(), needed);
  return { initial: initial.map((params) => ({ ...lowCost(algorithm), ...params })), late };
}

function accept(state: KdfState, params: Params): void {
  // As in OpenSSL, each "seed" of TLS1-PRF is appended, and "key" and "secret" are two names of one param.
  const isAppended = state.method.is('TLS1-PRF') && 'seed' in params && 'seed' in state.params;
  state.params = { ...state.params, ...params };
  if (isAppended || ('key' in state.params && 'secret' in state.params)) state.isPredicted = false;
}

const derive =
  ([length, params]: [number, Params | undefined]): Action<KdfState> =>
  async (run, state) => {
    run.note({ length });
    const output = await run.call(state.ctx, 'derive', length, params);
    // A failed derivation may or may not have taken its params first.
    if (!output && params) state.isPredicted = false;
    if (!output) return;
    accept(state, params ?? {});
    if (!state.isPredicted) return;
    const whole = await run.call(state.method, 'derive', length, state.params);
    run.require(isSame(output, whole), 'a context gives what one call gives with all the params that it accepted');
    // This one is a generator, whose next output is new.
    if (state.method.is('HMAC-DRBG-KDF')) state.isPredicted = false;
  };

const reset =
  (params: Params): Action<KdfState> =>
  async (run, state) => {
    if (!(await run.call(state.ctx, 'reset'))) return;
    state.params = lowCost(state.method);
    state.isPredicted = true;
    await run.call(state.ctx, 'setParams', state.params);
    if (await run.call(state.ctx, 'setParams', params)) accept(state, params);
  };

export const kdfModel: OperationModel<Kdf> = {
  name: 'kdf',
  kind: Kdf,
  weight: 4,
  sequences(algorithm) {
    const { initial, late } = kdfParamChoices(algorithm);
    // HKDF gives at most 255 blocks.
    const longest = algorithm.is('HKDF') ? [255 * 20, 255 * 32] : [];
    const lengths = mostly(fc.constant(32), around(0, 4, 14, 16, 20, 64, ...longest), 5);
    const actions = actionLists<KdfState>(
      [
        [6, fc.tuple(lengths, mostly(fc.constant(undefined), late, 6)).map(derive)],
        [2, mostly(initial, fc.constant({}), 7).map(reset)],
        ...commonActions(algorithm, late, accept),
      ],
      4,
    );
    return fc.tuple(initial, lengths, actions).map(([params, length, act]) => async (run) => {
      const [method] = await fetchBoth(run, Kdf, algorithm.name);
      const ctx = await run.call(method, 'newCtx', params);
      if (!ctx) return;
      const state: KdfState = { ctx, method, params: {}, isPredicted: true };
      accept(state, params);
      await act(run, state, derive([length, undefined]));
    });
  },
};
