import { Kdf, type KdfCtx, type Param, timingSafeEqual } from '@provender/core';
import { outputBytes } from '../caller.js';
import { demand, refusalOf } from '../examination.js';
import { type Guess, guessParams } from '../guess.js';
import type { Job, Steps } from '../job.js';
import { checkAgreement, checkJobs } from '../job-checks.js';
import { sample } from '../samples.js';
import { referenceOf, type Subject } from '../subject.js';

const usual = { digest: 'SHA256', key: 32, pass: 16, entropy: 32, salt: 16, info: 12, seed: 16, nonce: 16, iter: 1000 };

/** Some KDFs take one value under two names, so the second guess has fewer. */
export const usualKdfParams: readonly Guess[] = [{ ...usual, secret: 32 }, usual];

/** The same params with other bytes in them, apart from those that the author chose. */
function varied(params: readonly Param[], options: readonly string[], seed: number): Param[] {
  const isChosen = (key: string): boolean => options.some((option) => option.replace(/^hex/, '').startsWith(`${key}:`));
  return params.map(({ key, type, data }, index) => ({
    key,
    type,
    data: data instanceof Uint8Array && !isChosen(key) ? sample(data.length, 16 * seed + index) : data,
  }));
}

function jobFor(kdf: Kdf, length: number, params: readonly Param[]): Job {
  const steps: Steps<KdfCtx> = {
    open: (call) => call(kdf, 'newCtx', params),
    final: (call, ctx) => call(ctx, 'derive', length),
    reset: kdf.implementation.functions.reset && ((call, ctx) => call(ctx.reset(), 'setParams', params)),
  };
  return { label: `deriving ${length} bytes`, whole: (call) => call(kdf, 'derive', length, params), steps };
}

/** Output must have the length asked for, and depend on the secrets. */
export async function checkKdf(subject: Subject<Kdf>): Promise<void> {
  const { method: kdf, exam, call, options } = subject;
  const lengths: number[] = [];
  const params = await exam.check('output', () =>
    guessParams({
      method: kdf,
      options,
      usual: usualKdfParams,
      async attempt(guess) {
        const errors: unknown[] = [];
        for (const length of [32, 16, 75]) {
          const refusal = await refusalOf(async () => outputBytes(await call(kdf, 'derive', length, guess)));
          if (refusal) errors.push(refusal.error);
          else lengths.push(length);
        }
        if (lengths.length === 0) throw errors[0];
      },
    }),
  );
  if (!params) return;
  const jobsFor = (method: Kdf): Job[] =>
    lengths.map((length, index) => jobFor(method, length, varied(params, options, index)));
  const jobs = jobsFor(kdf);
  if (!(await checkJobs(subject, jobs))) return;
  await exam.check('descriptors', async () => {
    for (const [index, job] of jobs.entries()) {
      const { length } = await job.whole(call);
      // PVKKDF gives its whole digest, and needs room for no less.
      demand(length === lengths[index] || kdf.is('PVKKDF'), `${job.label} gives ${length}`);
    }
  });
  const others = varied(params, options, 9);
  if (others.some((param, index) => param.data !== params[index].data)) {
    await exam.check('output', async () => {
      const isSame = timingSafeEqual(await jobs[0].whole(call), await call(kdf, 'derive', lengths[0], others));
      demand(!isSame, 'it derives the same bytes from other secrets');
    });
  }
  const reference = await referenceOf(subject, Kdf);
  if (reference) await checkAgreement(subject, jobs, jobsFor(reference));
}
