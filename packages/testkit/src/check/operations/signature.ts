import { type Key, type Param, ParamType, Signature } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { noBytes } from '../../bytes.js';
import { type AlgorithmUnderTest, referenceOf } from '../algorithm-under-test.js';
import { caller } from '../caller.js';
import { assert, CannotExercise, unlessRefused } from '../checker.js';
import { guessParams } from '../guess.js';
import type { CtxCalls } from '../job.js';
import { checkAgreement, checkJobs } from '../job-checks.js';
import { alterations, sample } from '../samples.js';
import { Signer } from './signer.js';

/** If one signature takes longer than this, the checks that sign repeatedly are skipped. */
const costlyMilliseconds = 250;

async function checkTampering(verifier: Signer, other: Key, message: Uint8Array, signature: Uint8Array): Promise<void> {
  for (const altered of alterations(signature))
    assert(!(await verifier.verify(message, altered)), 'an altered signature holds');
  for (const altered of alterations(message))
    assert(!(await verifier.verify(altered, signature)), 'a signature holds for an altered message');
  const otherVerifier = new Signer(verifier.method, other, verifier.params);
  assert(!(await otherVerifier.verify(message, signature)), 'a signature holds under another key');
  for (const [what, resized] of [
    ['an empty signature', noBytes],
    ['a signature that is cut short', signature.subarray(0, -1)],
    ['a signature with a byte added', concatBytes([signature, Uint8Array.of(0)])],
  ] as const) {
    assert(!(await unlessRefused(() => verifier.verify(message, resized))), `${what} holds`);
  }
  const { calls } = verifier.verifying(message, alterations(signature)[1]);
  const call = caller(verifier.method.isAsync);
  const ctx = await (calls as CtxCalls).open(call);
  await calls?.update?.(call, ctx, message);
  assert((await calls?.final(call, ctx))?.[0] === 0, 'an altered signature holds when the message is streamed');
  ctx.dispose();
}

/** Checks a signature algorithm: a good signature must verify, and an altered one must not. */
export async function checkSignature(underTest: AlgorithmUnderTest<Signature>): Promise<void> {
  const { method, checker, keys, options } = underTest;
  const { functions } = method.implementation;
  const reference = await referenceOf(underTest, Signature);
  const messages = [33, 0, 257].map((length) => sample(length, 0));
  const [message] = messages;

  const start = await checker.check('output', async () => {
    const [key, other] = await keys.for(method);
    if (!(functions.digestSignInit ?? functions.sign) || !key.has('private')) return { key, other };
    let first = { signature: noBytes, cost: 0 };
    const params = await guessParams({
      method,
      options,
      descriptors: [
        ...method.settableCtxParams().filter(({ key: name }) => name !== 'digest'),
        { key: 'digest', type: ParamType.utf8String },
      ],
      usual: method.is('SM2') ? [{}] : [{ digest: 'SHA256' }, {}],
      async attempt(guess) {
        const began = performance.now();
        first = { signature: await new Signer(method, key, guess).sign(message), cost: performance.now() - began };
      },
    });
    return { key, other, made: { ...first, signer: new Signer(method, key, params) } };
  });
  if (!start) return;
  const { key, other } = start;
  const made = start.made ?? (await checker.check('output', () => signElsewhere(underTest, reference, key, message)));
  if (!made) return;
  const { signer, signature, cost } = made;
  const theirs = async (selection: 'private' | 'public'): Promise<Signer | undefined> => {
    const copy = reference && (await keys.inReference(key, selection));
    return copy && new Signer(reference, copy, signer.params);
  };
  const theirVerifier =
    reference && canVerify(reference) ? ((await theirs('private')) ?? (await theirs('public'))) : undefined;
  const verifier = canVerify(method) ? new Signer(method, key, signer.params) : undefined;

  await checker.check('descriptors', () => {
    const { maxSize } = key;
    assert(
      !maxSize || signature.length <= maxSize,
      `"max-size" is ${maxSize}, but a signature has ${signature.length} bytes`,
    );
  });
  if (verifier) {
    const holds = await checker.check('round-trip', async () => {
      assert(await verifier.verify(message, signature), 'a good signature is refused');
      return true;
    });
    if (!holds) return;
    if (!(await verifier.detectStreaming('verify'))) checker.note('streaming, which it refuses');
    await checker.check('tampering', () => checkTampering(verifier, other, message, signature));
    await checkJobs(underTest, [verifier.verifying(message, signature)]);
  } else checker.note('verifying, which it does not offer');
  if (!start.made) return checker.note('signing, which it does not offer');
  if (theirVerifier) {
    await checker.check('agreement', async () =>
      assert(await theirVerifier.verify(message, signature), "Provender's own provider refuses its signature"),
    );
  }
  if (cost > costlyMilliseconds) return checker.note('signing more than once, which is slow');
  if (!(await signer.detectStreaming('sign'))) checker.note('streaming, which it refuses');
  const runCase = verifier ?? theirVerifier;
  const jobs = messages.map((input) => signer.signing(input, runCase));
  const repeats = runCase || String(await signer.sign(message)) === String(signature);
  if (!repeats) return checker.note('its signatures, which are random, and which nothing here verifies');
  await checkJobs(underTest, jobs);

  const theirSigner = await theirs('private');
  if (!theirSigner) return;
  if (!runCase)
    return checkAgreement(
      underTest,
      jobs,
      messages.map((input) => theirSigner.signing(input)),
    );
  await checker.check('agreement', async () => {
    const holds = !verifier || (await verifier.verify(message, await theirSigner.sign(message)));
    assert(holds, "it refuses a signature from Provender's own provider");
  });
}

function canVerify({ implementation: { functions } }: Signature): boolean {
  return Boolean(functions.digestVerifyInit ?? functions.verify);
}

/** Signs with the reference provider, for an algorithm that can only verify. */
async function signElsewhere(
  { method, keys, options }: AlgorithmUnderTest<Signature>,
  reference: Signature | undefined,
  key: Key,
  message: Uint8Array,
): Promise<{ signer: Signer; signature: Uint8Array; cost: number }> {
  const theirs = await keys.inReference(key, 'private');
  if (!reference || !theirs) throw new CannotExercise('its behaviour: it does not sign, and nothing here signs for it');
  const attempt = (guess: readonly Param[]): Promise<Uint8Array> => new Signer(reference, theirs, guess).sign(message);
  const params = await guessParams({ method, options, usual: [{ digest: 'SHA256' }, {}], attempt });
  return { signer: new Signer(reference, theirs, params), signature: await attempt(params), cost: 0 };
}
