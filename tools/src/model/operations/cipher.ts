import { Cipher, type CipherCtx } from '@provender/core';
import fc from 'fast-check';
import { type Action, actionLists, commonActions, fetchBoth, inTurn, type OperationModel } from '../actions.js';
import { around, bytesOf, messageSizes, mostly, usually } from '../choices.js';
import { paramChoices } from '../params.js';
import type { Run, Sequence } from '../run.js';
import { hasWarned } from '../setups.js';
import { bytes, concat, flip, hex, isSame, type Params, slice, without } from '../values.js';

/** What a sequence starts with. */
interface Start {
  readonly purpose: 'encrypt' | 'decrypt';
  readonly key: Uint8Array;
  readonly iv: Uint8Array | undefined;
  readonly params: Params;
  readonly aad: readonly Uint8Array[];
  readonly message: Uint8Array;
  readonly isDamaged: boolean;
  /** The "taglen" of the sender, which the context that decrypts is not told. */
  readonly undeclaredTagLength: number | undefined;
  /** Whether the tag is set before any data. */
  readonly isTagFirst: boolean;
}

interface CipherState extends Omit<Start, 'params'> {
  readonly ctx: CipherCtx;
  readonly method: Cipher;
  readonly reference: Cipher;
  /** The plaintext or ciphertext to feed, and the tag that belongs to it. */
  readonly input: Uint8Array;
  readonly tag: Uint8Array;
  params: Params;
  fedAad: readonly Uint8Array[];
  fedLength: number;
  outputs: readonly Uint8Array[];
  /** The "taglen" that the context had when it accepted its tag. */
  declaredTagLength?: unknown;
}

/** RFC 3217 draws an IV for each message. */
const isRandomised = (method: Cipher): boolean => method.is('DES3-WRAP');

/** The documented floors of a tag that "taglen" has not declared. Any other mode's floor is its whole tag. */
const TAG_FLOORS: Readonly<Record<string, { refusedBelow: number; warnedBelow: number }>> = {
  gcm: { refusedBelow: 4, warnedBelow: 12 },
  ccm: { refusedBelow: 4, warnedBelow: 8 },
};

function accept(state: CipherState, params: Params): void {
  state.params = { ...state.params, ...params };
  if ('tag' in params) state.declaredTagLength = state.params.taglen;
}

/** Calls `update` or `final`. WebCrypto has no streams, so there only the sum of the outputs is compared. */
function produce(run: Run, { ctx, method }: CipherState, call: 'update' | 'final', data?: Uint8Array) {
  return run[run.setup.isAsync || isRandomised(method) ? 'callUnpredictable' : 'call'](ctx, call, data);
}

const update =
  (length: number): Action<CipherState> =>
  async (run, state) => {
    const data = slice(state.input, state.fedLength, state.fedLength + length);
    const output = await produce(run, state, 'update', data);
    if (!output) return;
    state.fedLength += data.length;
    state.outputs = [...state.outputs, output];
    run.note({ fed: state.fedLength + concat(state.fedAad).length });
  };

const updateAad: Action<CipherState> = async (run, state) => {
  const data = state.aad[state.fedAad.length] ?? bytes(3);
  if (await run.call(state.ctx, 'updateAad', data)) state.fedAad = [...state.fedAad, data];
  run.note({ fed: state.fedLength + concat(state.fedAad).length });
};

const setTag =
  (length: number): Action<CipherState> =>
  async (run, state) => {
    const tag = length > state.tag.length ? bytes(length) : slice(state.tag, 0, length);
    if ((await run.call(state.ctx, 'setTag', tag)) && state.method.isAead) accept(state, { tag });
  };

/** The options of the one call that must do what a stream did. */
function wholeOptions({ method, params, fedAad }: CipherState, tag: Uint8Array | undefined): Params {
  const aad = fedAad.length === 0 ? {} : { aad: fedAad.length === 1 ? fedAad[0] : fedAad };
  const isDefault = !tag || (tag.length === method.tagLength && !('taglen' in params));
  return { ...without(params, 'tag'), ...aad, ...(!isDefault && { taglen: tag.length }) };
}

const SAME_AS_ONE_CALL = 'a stream gives what one call gives with all the params that it accepted';

async function checkEncryption(run: Run, state: CipherState, input: Uint8Array, output: Uint8Array): Promise<void> {
  const { ctx, method, reference, key, iv, params } = state;
  const tag = method.isAead ? await run.call(ctx, 'getTag') : undefined;
  run.require(!tag || tag.length === (params.taglen ?? tag.length), 'a tag has the length that "taglen" declared');
  const [sealed, options] = [tag ? concat([output, tag]) : output, wholeOptions(state, tag)];
  if (!isRandomised(method)) {
    run.require(isSame(sealed, await run.call(method, 'encrypt', key, iv, input, options)), SAME_AS_ONE_CALL);
  }
  const opened = await run[isRandomised(method) ? 'ask' : 'prepare'](reference, 'decrypt', key, iv, sealed, options);
  run.require(isSame(opened, input), 'a ciphertext that is released decrypts');
}

async function checkDecryption(run: Run, state: CipherState, input: Uint8Array, output: Uint8Array): Promise<void> {
  const { method, reference, key, iv } = state;
  const tag = state.params.tag as Uint8Array | undefined;
  const [sealed, options] = [tag ? concat([input, tag]) : input, wholeOptions(state, tag)];
  if (method.isAead) {
    const length = tag?.length ?? 0;
    const { refusedBelow = method.tagLength, warnedBelow = 0 } = TAG_FLOORS[method.mode ?? ''] ?? {};
    if (length !== state.declaredTagLength) {
      run.require(length >= refusedBelow, 'a short tag is refused unless declared');
      run.require(length >= warnedBelow || hasWarned(run.reference, 'WARN_SHORT_TAG'), 'a weak tag causes a warning');
    }
    const authentic = await run.prepare(reference, 'encrypt', key, iv, output, options);
    run.require(isSame(authentic, sealed), 'a plaintext that is released has that ciphertext and tag');
  }
  run.require(isSame(output, await run.call(method, 'decrypt', key, iv, sealed, options)), SAME_AS_ONE_CALL);
}

const final: Action<CipherState> = async (run, state) => {
  const last = await produce(run, state, 'final');
  if (!last) return;
  const [input, output] = [slice(state.input, 0, state.fedLength), concat([...state.outputs, last])];
  run.agree('the whole output', isRandomised(state.method) ? output.length : output);
  await (state.purpose === 'encrypt' ? checkEncryption : checkDecryption)(run, state, input, output);
};

/** Makes the calls that are still needed for the whole message. */
const finish: Action<CipherState> = async (run, state, all) => {
  for (const _ of state.fedLength === 0 ? state.aad.slice(state.fedAad.length) : []) await updateAad(run, state, all);
  if (state.fedLength < state.input.length) await update(state.input.length)(run, state, all);
  if (state.tag.length > 0 && !state.params.tag) await setTag(state.tag.length)(run, state, all);
  await final(run, state, all);
};

/** The input of a sequence: the message, or the reference's encryption of it if there is one. */
async function inputOf(run: Run, reference: Cipher, start: Start): Promise<{ input: Uint8Array; tag: Uint8Array }> {
  const { purpose, key, iv, aad, message, isDamaged, undeclaredTagLength: taglen } = start;
  const params: Params = { ...(reference.isAead && taglen && { taglen }), ...start.params };
  const options = { ...without(params, 'tag'), ...(aad.length > 0 && { aad }) };
  const sound = purpose === 'decrypt' && (await run.prepare(reference, 'encrypt', key, iv, message, options));
  if (!sound) return { input: message, tag: bytes(0) };
  const sealed = isDamaged ? flip(sound) : sound;
  const end = sealed.length - (reference.isAead ? Number(params.taglen ?? reference.tagLength) : 0);
  return { input: slice(sealed, 0, end), tag: slice(sealed, end) };
}

/** GCM can draw its own IV, which the caller must then be able to read. */
function generatedIv(algorithm: Cipher, message: Uint8Array): Sequence {
  return async (run) => {
    const [method, reference] = await fetchBoth(run, Cipher, algorithm.name);
    const [key, params] = [bytes(algorithm.keyLength), { 'iv-generated': 1 }];
    const ctx = await run.call(method, 'newCtx', 'encrypt', key, undefined, params);
    if (!ctx) return;
    const parts = [await run.callUnpredictable(ctx, 'update', message), await run.callUnpredictable(ctx, 'final')];
    const sealed = concat([...parts, await run.callUnpredictable(ctx, 'getTag')].map((part) => part ?? bytes(0)));
    const iv = (await run.callUnpredictable(ctx, 'getParams', ['iv']))?.iv;
    run.require(
      isSame(await run.ask(reference, 'decrypt', key, iv, sealed), message),
      'a ciphertext that is released decrypts',
    );
    const lost = await run.callUnpredictable(method, 'encrypt', key, undefined, message, params);
    run.require(!lost, 'no ciphertext is released without its IV');
  };
}

export const cipherModel: OperationModel<Cipher> = {
  name: 'cipher',
  kind: Cipher,
  weight: 1,
  sequences(algorithm, size) {
    const { name, keyLength, ivLength, isAead } = algorithm;
    const descriptors = algorithm.settableCtxParams().filter(({ key }) => key !== 'iv-generated');
    const { initial, late } = paramChoices(name, descriptors, [], {
      keylen: [[keyLength], [0, keyLength + 8]],
      ivlen: [[ivLength], [0, 8, 13]],
    });
    const sizes = messageSizes(name, size);
    // With these, a counter of any width and byte order soon wraps.
    const wrapping = [
      hex('ff'.repeat(ivLength)),
      hex('ff'.repeat(ivLength).replace(/^(.{8})(.*)/, (_, low, rest) => low + '0'.repeat(rest.length))),
    ];
    const otherIvs = [
      undefined,
      ...wrapping,
      ...[0, 1, 7, 8, 13, 15, 16, 17, 128, 129].map((length) => bytes(length, 2)),
    ];
    const starts = fc.record<Start>({
      purpose: fc.constantFrom('encrypt', 'decrypt'),
      key: bytesOf(usually(keyLength, [0, 5, 16, keyLength + 1], 9.6)),
      iv: mostly(
        usually(ivLength > 0 ? bytes(ivLength, 2) : undefined, wrapping),
        fc.constantFrom(...otherIvs),
        isAead ? 8.5 : 9.5,
      ),
      params: initial,
      aad: fc.array(bytesOf(mostly(around(0, 16), messageSizes(name, undefined), 8)), { maxLength: isAead ? 2 : 0 }),
      message: bytesOf(sizes),
      isDamaged: usually(false, [true]),
      undeclaredTagLength: usually(undefined, [12, 8, 4, 1], 7),
      isTagFirst: fc.boolean(),
    });
    const common = commonActions(algorithm, late, accept);
    const afterWholeInput = fc
      .oneof(...common.map(([, action]) => action))
      .map((act) => inTurn([update(Infinity), act]));
    const actions = actionLists<CipherState>([
      [8, afterWholeInput],
      [14, mostly(sizes, fc.constant(Infinity), 6).map(update)],
      [isAead ? 4 : 1, fc.constant(updateAad)],
      [isAead ? 5 : 1, fc.constantFrom(16, 12, 8, 4, 1, 0, 11, 15, 17).map(setTag)],
      [1, fc.constant((run, { ctx }) => run.call(ctx, 'getTag'))],
      [2, fc.constantFrom(finish, final)],
      ...common,
    ]);
    const facts = algorithm.gettableParams().map(({ key }) => key);

    const streams = fc.tuple(starts, actions, usually(false, [true], 8)).map(
      ([start, act, isOneCall]): Sequence =>
        async (run) => {
          const { purpose, key, iv, params, aad } = start;
          const [method, reference] = await fetchBoth(run, Cipher, name);
          await run.call(method, 'getParams', facts);
          const { input, tag } = await inputOf(run, reference, start);
          run.note({ iv, purpose });
          if (isOneCall && !isRandomised(method)) {
            await run.call(method, purpose, key, iv, concat([input, tag]), { ...params, ...(aad[0] && { aad }) });
            return;
          }
          const ctx = await run.call(method, 'newCtx', purpose, key, iv, params);
          if (!ctx) return;
          const state = { ...start, ctx, method, reference, input, tag, fedAad: [], fedLength: 0, outputs: [] };
          accept(state, params);
          if (start.isTagFirst && tag.length > 0) await setTag(tag.length)(run, state, []);
          await act(run, state, finish);
        },
    );
    if (descriptors.length === algorithm.settableCtxParams().length) return streams;
    return mostly(
      streams,
      bytesOf(sizes).map((message) => generatedIv(algorithm, message)),
      9.5,
    );
  },
};
