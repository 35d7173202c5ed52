import { type LibCtx, type Param, Rand, type RandCtx, timingSafeEqual } from '@provender/core';
import { type AlgorithmUnderTest, referenceOf } from '../algorithm-under-test.js';
import { type Call, caller, outputBytes } from '../caller.js';
import { assert, unlessRefused } from '../checker.js';
import { checkAnswers } from '../descriptors.js';
import { guessParams } from '../guess.js';
import { sample } from '../samples.js';

/** Returns the output of a new generator for some requests, each with additional input. */
async function draw(
  call: Call,
  rand: Rand,
  params: readonly Param[],
  lengths: readonly number[],
  parent?: RandCtx,
): Promise<Uint8Array[]> {
  const ctx = await call(rand, 'newCtx', params, parent);
  try {
    await call(ctx, 'instantiate', { input: sample(16, 1) });
    const outputs: Uint8Array[] = [];
    for (const length of lengths)
      outputs.push(outputBytes(await call(ctx, 'generate', length, { input: sample(16, 2) })));
    checkAnswers('gettableCtxParams', ctx.gettableParams(), await call(ctx, 'getParams'));
    return outputs;
  } finally {
    ctx.dispose();
  }
}

/** Returns a parent generator that supplies the same seed to every child. */
function fixedSeeds(reference: LibCtx): RandCtx {
  const seeds = { test_entropy: sample(48, 3), test_nonce: sample(16, 4) };
  return Rand.fetch(reference, 'TEST-RAND').newCtx({ strength: 256 }).instantiate({}, seeds);
}

/** Checks a generator: its output must not repeat, and a DRBG must agree with ours on a fixed seed. */
export async function checkRand(underTest: AlgorithmUnderTest<Rand>): Promise<void> {
  const { method: rand, checker, call, options } = underTest;
  if (rand.is('TEST-RAND')) return checker.note('its output, which is only what it is given');
  const attempt = (guess: readonly Param[]): Promise<unknown> => draw(call, rand, guess, [32]);
  const params = await checker.check('output', () =>
    guessParams({ method: rand, options, usual: [{ digest: 'SHA256' }], attempt }),
  );
  if (!params) return;
  await checker.check('output', async () => {
    const lengths = [1, 33, 1000];
    const got = (await draw(call, rand, params, lengths)).map(({ length }) => length);
    assert(String(got) === String(lengths), `asked for ${lengths.join(', ')} bytes, it gives ${got.join(', ')}`);
  });
  await checker.check('randomness', async () => {
    const [[first, second], [other]] = [await draw(call, rand, params, [32, 32]), await draw(call, rand, params, [32])];
    assert(!timingSafeEqual(first, second), 'two calls give the same bytes');
    assert(!timingSafeEqual(first, other), 'two generators give the same bytes');
  });
  await checker.check('inputs-unchanged', () => draw(caller(rand.isAsync, 'watched'), rand, params, [32]));

  const reference = await referenceOf(underTest, Rand);
  if (!reference?.name.endsWith('-DRBG')) return;
  const seeded = (using: Call, method: Rand): Promise<Uint8Array[]> =>
    draw(using, method, params, [32, 50], fixedSeeds(underTest.reference));
  const expected = await unlessRefused(() => seeded(caller(false), reference));
  const got = await unlessRefused(() => seeded(call, rand));
  if (!expected || !got) return checker.note('agreement, because it cannot be given a fixed seed');
  await checker.check('agreement', () =>
    assert(timingSafeEqual(got[1], expected[1]), "the same seed gives other bytes than in Provender's own provider"),
  );
}
