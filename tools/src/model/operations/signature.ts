import { createHash } from 'node:crypto';
import { type Key, Signature, type SignatureCtx, type SignaturePurpose } from '@provender/core';
import fc from 'fast-check';
import {
  type Action,
  actionLists,
  commonActions,
  fetchBoth,
  importKey,
  inTurn,
  type OperationModel,
  referenceKey,
  setParams,
} from '../actions.js';
import { bytesOf, messageSizes, usually } from '../choices.js';
import { wholeKey } from '../key-variants.js';
import { paramChoices } from '../params.js';
import type { Run } from '../run.js';
import { bytes, concat, flip, hex, isSame, type Params, slice } from '../values.js';
import { keyChoices, samplesFor } from './keyed.js';

/** Ways to spoil a signature before it is verified. */
const FORGERIES = {
  none: (signature: Uint8Array) => signature,
  flipped: flip,
  short: (signature: Uint8Array) => slice(signature, 1),
  long: (signature: Uint8Array) => concat([signature, hex('00')]),
  padded: (signature: Uint8Array) => concat([hex('00'), signature]),
  empty: () => bytes(0),
  ones: (signature: Uint8Array) => hex('ff'.repeat(signature.length)),
  // For Ed25519, R = B and s = 1, which holds for every message under a key of small order (RFC 8032, 5.1.7).
  trivial: () => hex(`58${'66'.repeat(31)}01`.padEnd(128, '0')),
};

interface SignatureState {
  readonly ctx: SignatureCtx;
  readonly purpose: SignaturePurpose;
  readonly reference: Signature;
  /** The key under test, and the sample that it was made from, both in the reference. */
  readonly key: Key;
  readonly signer: Key;
  /** Whether the key's signatures must verify. An RSA result is checked before release, whatever the key. */
  readonly mustVerify: boolean;
  readonly initial: Params;
  params: Params;
  parts: readonly Uint8Array[];
}

/** How the sequence ends. */
interface Ending {
  readonly data: Uint8Array | undefined;
  readonly forgery: keyof typeof FORGERIES;
  /** Whether the signature to verify ignores the late params, as a provider that dropped them would. */
  readonly isStale: boolean;
}

const isOfDigest = (purpose: SignaturePurpose): boolean => purpose !== 'sign' && purpose !== 'verify';

async function referenceSignature(run: Run, state: SignatureState, key: Key, data: Uint8Array, params: Params) {
  const ctx = await run.prepare(
    state.reference,
    'newCtx',
    isOfDigest(state.purpose) ? 'sign-digest' : 'sign',
    key,
    params,
  );
  return ctx && run.prepare(ctx, 'sign', data);
}

/** Whether a signature holds when all params are given at the start, or `undefined` if the reference cannot tell. */
async function referenceVerdict(run: Run, state: SignatureState, signature: Uint8Array, data: Uint8Array) {
  const purpose = isOfDigest(state.purpose) ? 'verify-digest' : 'verify';
  const ctx = await run.ask(state.reference, 'newCtx', purpose, state.key, state.params);
  return ctx && run.ask(ctx, 'verify', signature, data);
}

async function sign(run: Run, state: SignatureState, data: Uint8Array | undefined, whole: Uint8Array): Promise<void> {
  const signature = await run.callUnpredictable(state.ctx, 'sign', data);
  if (!signature) return;
  const expected = await referenceSignature(run, state, state.key, whole, state.params);
  run.require(expected, 'params that were accepted late are accepted at the start');
  if (state.mustVerify) {
    run.require(
      (await referenceVerdict(run, state, signature, whole)) !== false,
      'a signature that is released verifies',
    );
  }
  if (isSame(expected, await referenceSignature(run, state, state.key, whole, state.params))) {
    run.require(isSame(signature, expected), 'a deterministic signature is what one call gives with the same params');
  }
}

const end =
  ({ data, forgery, isStale }: Ending, purpose?: SignaturePurpose): Action<SignatureState> =>
  async (run, state) => {
    const { ctx, signer, initial, params } = state;
    const whole = concat([...state.parts, ...(data ? [data] : [])]);
    if ((purpose ?? state.purpose).startsWith('sign')) return sign(run, state, data, whole);
    const sound = await referenceSignature(run, state, signer, whole, isStale ? initial : params);
    const signature = FORGERIES[forgery](sound ?? bytes(signer.maxSize));
    if ((purpose ?? state.purpose) === 'verify-recover') return run.call(ctx, 'recover', signature);
    const holds = await run.call(ctx, 'verify', signature, data);
    if (holds === undefined) return;
    if (run.setup === run.reference) {
      const expected = await referenceVerdict(run, state, signature, whole);
      run.require(holds === expected, 'a stream gives what one call gives with all the params that it accepted');
    }
  };

const update =
  (data: Uint8Array): Action<SignatureState> =>
  async (run, state) => {
    // A digest is given whole, so that its length is mostly right.
    if (isOfDigest(state.purpose) && data.length > 1) return;
    if (await run.call(state.ctx, 'update', data)) state.parts = [...state.parts, data];
    run.note({ length: concat(state.parts).length });
  };

/** A key changes course as it is used: EC builds tables after 8 uses, and RSA renews its blinding after 32. */
const MANY_USES = 33;

/** The length of the digest that an algorithm or its params name. */
function digestLength(algorithm: string, { digest }: Params): number {
  try {
    return createHash(String(digest ?? algorithm.replace(/^\w+-/, ''))).digest().length;
  } catch {
    return 32;
  }
}

export const signatureModel: OperationModel<Signature> = {
  name: 'signature',
  kind: Signature,
  weight: 1,
  sequences(algorithm, size) {
    const { name } = algorithm;
    // A message of a fixed size is given in one call.
    const isWhole = size !== undefined;
    const { initial, late } = paramChoices(name, algorithm.settableCtxParams(), name === 'HMAC' ? ['digest'] : []);
    const messages = bytesOf(messageSizes(name, size));
    const endings = fc.record<Ending>({
      data: isWhole ? messages : fc.option(messages, { nil: undefined, freq: 3 }),
      forgery: usually('none', Object.keys(FORGERIES) as Ending['forgery'][], 6),
      isStale: usually(false, [true], 7),
    });
    const all = ['sign', 'verify', 'sign-digest', 'verify-digest', 'verify-recover'] as const;
    const purposes = fc.oneof(
      { arbitrary: fc.constantFrom(...all.slice(0, 2)), weight: /^(RSA|ECDSA|DSA|SM2)$/.test(name) ? 1 : 8 },
      { arbitrary: fc.constantFrom(...all), weight: isWhole ? 0 : 2 },
    );
    const actions = actionLists<SignatureState>(
      [
        [8, messages.map(update)],
        [
          6,
          fc
            .tuple(
              messages.map(update),
              late.map((params) => setParams<SignatureState>(params)),
            )
            .map(inTurn),
        ],
        [1, fc.tuple(endings, fc.constantFrom(undefined, ...all)).map((choice) => end(...choice))],
        ...commonActions<SignatureState>(algorithm, late),
      ],
      isWhole ? 0 : name.startsWith('SLH') ? 1 : 5,
    );
    const earlierUses = usually(0, [/^(RSA|ECDSA|ED25519)$/.test(name) && !isWhole ? MANY_USES : 1], 9.6);
    const keys = keyChoices(samplesFor(algorithm, name === 'RSA' ? 'RSA-PSS' : undefined));
    return fc
      .tuple(keys, purposes, initial, endings, usually(true, [false]), actions, earlierUses)
      .map(([{ variant, isMoved }, purpose, params, ending, hasRightLength, act, uses]) => async (run) => {
        const [method, reference] = await fetchBoth(run, Signature, name);
        const tested = await importKey(run, variant, isMoved);
        const key = await referenceKey(run, variant);
        if (!tested || !key) return;
        const signer = variant.name === 'whole' ? key : await referenceKey(run, wholeKey(variant.sample));
        const data = isOfDigest(purpose) && hasRightLength ? bytes(digestLength(name, params)) : ending.data;
        const forgery = variant.name === 'neutral point' && ending.forgery === 'none' ? 'trivial' : ending.forgery;
        run.note({ purpose, length: data?.length ?? 0 });
        for (let use = 0; use < uses; use++) await run.callUnpredictable(method, 'sign', tested, bytes(1));
        const ctx = await run.call(method, 'newCtx', purpose, tested, params);
        if (!ctx || !signer) return;
        const mustVerify = variant.isSound || key.is('RSA');
        const state = { ctx, purpose, reference, key, signer, mustVerify, initial: params, params, parts: [] };
        await act(run, state, end({ ...ending, data, forgery }));
      });
  },
};
