import { Key, KeyManager, ParamType } from '@provender/core';
import fc from 'fast-check';
import { importKey, type OperationModel, referenceKey } from '../actions.js';
import { mostly, usually } from '../choices.js';
import { anySample, type KeyVariant, variantsOf, wholeKey } from '../key-variants.js';
import { paramChoices } from '../params.js';
import type { Run, Sequence } from '../run.js';
import type { Sample } from '../sample-keys.js';
import { bytes, isSame, type Params } from '../values.js';

/** Is called with a key, and may return another to go on with. */
type KeyAction = (run: Run, key: Key, variant: KeyVariant) => Promise<unknown>;

const selections = fc.constantFrom(undefined, 'public', 'private', 'keypair', 'parameters', 'all');
const MESSAGE = bytes(20);

/** A key lists no settable params, so these are the ones of EC, DH and X25519 in OpenSSL. */
const settings = paramChoices('', [
  { key: 'point-format', type: ParamType.utf8String },
  { key: 'encoding', type: ParamType.utf8String },
  { key: 'include-public', type: ParamType.integer },
  { key: 'use-cofactor-flag', type: ParamType.integer },
  { key: 'encoded-pub-key', type: ParamType.octetString },
]).late;

/** Signs with a key, in a context that is opened before `between` runs. The reference must verify the result. */
async function signAround(
  run: Run,
  key: Key,
  verifier: Key | undefined,
  between?: () => Promise<unknown>,
): Promise<void> {
  const ctx = await run.call(key, 'newSignatureCtx', 'sign');
  await between?.();
  const signature = ctx && (await run.callUnpredictable(ctx, 'sign', MESSAGE));
  if (!signature || !verifier) return;
  run.require(
    (await run.ask(verifier, 'verify', MESSAGE, signature)) !== false,
    'a signature that is released verifies',
  );
}

const signs = ({ type }: Sample): boolean => /^(RSA|EC|ED|DSA|SM2|ML-DSA)/.test(type);

/** Checks a new key: the reference finds its public half sound, and verifies what it signs. */
async function checkGenerated(run: Run, key: Key | undefined, sample: Sample): Promise<void> {
  if (!key?.has('public') || sample.generation.priv || Object.keys(sample.key(0).export()).length === 0) return;
  await run.call(key, 'getParams', ['bits', 'security-bits', 'max-size']);
  const exported = await run.callUnpredictable(key, 'export', 'public');
  const copy = await run.ask(Key, 'import', run.reference.libctx, sample.type, exported);
  run.require(
    copy && (await run.ask(copy, 'validate', { selection: 'public', quick: true })),
    'a generated key is sound',
  );
  run.require(!isSame(exported, sample.key(0).export('public')), 'a generated key is new');
  if (signs(sample)) await signAround(run, key, copy);
}

/** Params that generate a key like the sample's, but quickly. */
function quickGeneration({ generation }: Sample): Params {
  return 'bits' in generation ? { ...generation, bits: 1024 } : generation;
}

function actionsFor(sample: Sample): fc.Arbitrary<KeyAction> {
  const validation = fc.record({ selection: selections, quick: fc.boolean() }, { noNullPrototype: true });
  const getParams =
    (mask: number): KeyAction =>
    (run, key) => {
      const keys = sample
        .key(0)
        .gettableParams()
        .filter((_, index) => (mask >> (index % 8)) & 1);
      return run.call(
        key,
        'getParams',
        keys.map((each) => each.key),
      );
    };
  const matches =
    ([other, selection, isMoved]: [KeyVariant, string | undefined, boolean]): KeyAction =>
    async (run, key) => {
      // Across providers core compares public parts, and a MAC key has none.
      const second = await importKey(run, other, isMoved && !sample.generation.priv);
      if (second) await run.call(key, 'matches', second, selection);
    };
  const setParams =
    (params: Params): KeyAction =>
    async (run, key) => {
      const set = () => run.call(key, 'setParams', params);
      await (signs(sample) ? signAround(run, key, undefined, set) : set());
    };
  const setPublicKey: KeyAction = async (run, key) => {
    const { pub } = sample.key(1).export();
    if (pub instanceof Uint8Array) await run.call(key, 'setParams', { 'encoded-pub-key': pub });
  };
  const sign: KeyAction = async (run, key, variant) => {
    if (signs(sample)) await signAround(run, key, key.is('RSA') ? await referenceKey(run, variant) : undefined);
  };
  const generate: KeyAction = async (run, key, { isSound }) => {
    const params = 'bits' in sample.generation ? { bits: 1024 } : undefined;
    if (isSound) await checkGenerated(run, await run.call(key, 'generate', params), sample);
  };
  const calling =
    (method: 'export' | 'has' | 'validate' | 'encode' | 'publicKey' | 'dispose') =>
    (argument?: unknown): KeyAction =>
    (run, key) =>
      run.call(key, method, argument);
  const others = fc.oneof(fc.constant(wholeKey(sample, 1)), variantsOf(sample, 5));
  return fc.oneof(
    { weight: 6, arbitrary: selections.map(calling('export')) },
    { weight: 8, arbitrary: mostly(fc.constant(undefined), validation, 4).map(calling('validate')) },
    { weight: 2, arbitrary: selections.map((selection) => calling('has')(selection ?? 'private')) },
    {
      weight: 3,
      arbitrary: fc
        .constantFrom('public', 'private')
        .map((selection) => calling('encode')({ selection, output: 'DER' })),
    },
    { weight: 3, arbitrary: mostly(fc.constant(calling('publicKey')()), fc.constant(calling('dispose')())) },
    { weight: 4, arbitrary: fc.nat(255).map(getParams) },
    { weight: 3, arbitrary: fc.tuple(others, selections, fc.boolean()).map(matches) },
    { weight: /^(EC|SM2)$/.test(sample.type) ? 5 : 1, arbitrary: settings.map(setParams) },
    { weight: 3, arbitrary: fc.constantFrom(sign, sign, setPublicKey, generate) },
  );
}

function imports(sample: Sample): fc.Arbitrary<Sequence> {
  const actions = fc.array(actionsFor(sample), { minLength: 1, maxLength: 4 });
  return fc.tuple(variantsOf(sample, 3), actions).map(([variant, list]) => async (run) => {
    const first = await importKey(run, variant);
    if (!first) return;
    const isHeld = run.setup === run.reference || first.provider.name === run.setup.provider;
    run.require(isHeld, 'the provider under test holds the key');
    let key = first;
    for (const action of list) {
      const result = await action(run, key, variant);
      if (result instanceof Key) key = result;
    }
    await run.call(first, 'dispose');
    if (key !== first) await run.call(key, 'export');
  });
}

function generations(sample: Sample): fc.Arbitrary<Sequence> {
  const mistakes: Params[] = [{ misspelt: 1 }, 'bits' in sample.generation ? { e: 4 } : { group: 'NONE' }];
  if ('bits' in sample.generation) mistakes.push({ bits: 511 }, { e: 1 }, { primes: 1 });
  return usually({}, mistakes, 8).map((mistake) => async (run) => {
    const { libctx, query } = run.setup;
    const key = await run.call(Key, 'generate', libctx, sample.type, { ...quickGeneration(sample), ...mistake }, query);
    await checkGenerated(run, key, sample);
  });
}

export const keyManagementModel: OperationModel<KeyManager> = {
  name: 'key-management',
  kind: KeyManager,
  weight: 2,
  sequences: ({ name }) => anySample(name).chain((sample) => mostly(imports(sample), generations(sample))),
};
