import { Digest, type DigestCtx, type Param, timingSafeEqual } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { outputBytes } from '../caller.js';
import { demand } from '../examination.js';
import { asObject, guessParams } from '../guess.js';
import type { Job, Steps } from '../job.js';
import { checkAgreement, checkJobs } from '../job-checks.js';
import { messageLengths, sample } from '../samples.js';
import { referenceOf, type Subject } from '../subject.js';

function jobsFor(digest: Digest, list: readonly Param[]): Job[] {
  const params = asObject(list);
  const steps: Steps<DigestCtx> = {
    open: (call) => call(digest, 'newCtx', params),
    update: (call, ctx, piece) => call(ctx, 'update', piece),
    final: (call, ctx) => call(ctx, 'final'),
    reset: (call, ctx) => call(ctx, 'reset', params),
  };
  return [...messageLengths, 70_001].map((length) => {
    const input = sample(length, 0);
    return { label: `hashing ${length} bytes`, input, whole: (call) => call(digest, 'digest', input, params), steps };
  });
}

async function checkXof({ method: digest, exam, call }: Subject<Digest>): Promise<void> {
  const input = sample(33, 0);
  const long = await exam.check('descriptors', async () => {
    const output = await call(digest, 'digest', input, { xoflen: 333 });
    demand(output.length === 333, `with "xoflen" 333 it gives ${output.length} bytes`);
    return output;
  });
  if (!long || !digest.implementation.functions.squeeze) return;
  await exam.check('streaming', async () => {
    const ctx = await call(digest.newCtx(), 'update', input);
    const pieces = [await call(ctx, 'squeeze', 1), await call(ctx, 'squeeze', 200), await call(ctx, 'squeeze', 132)];
    ctx.dispose();
    demand(timingSafeEqual(concatBytes(pieces), long), 'squeezing in pieces gives another result than one long output');
  });
}

/** Streaming, stated sizes, and an XOF's output in pieces. */
export async function checkDigest(subject: Subject<Digest>): Promise<void> {
  const { method: digest, exam, call, options } = subject;
  const params = await exam.check('output', () =>
    guessParams({
      method: digest,
      options,
      usual: [{}, { xoflen: 32 }],
      attempt: async (guess) => outputBytes(await call(digest, 'digest', sample(33, 0), asObject(guess))),
    }),
  );
  if (!params) return;
  const jobs = jobsFor(digest, params);
  if (!(await checkJobs(subject, jobs))) return;
  await exam.check('descriptors', async () => {
    for (const job of params.length === 0 ? jobs : []) {
      const { length } = await job.whole(call);
      demand(length === digest.size, `"size" is ${digest.size}, but ${job.label} gives ${length} bytes`);
    }
  });
  if (digest.isXof) await checkXof(subject);
  const reference = await referenceOf(subject, Digest);
  if (!reference) return;
  await checkAgreement(subject, jobs, jobsFor(reference, params));
  await exam.check('agreement', () => {
    const { blockSize } = reference;
    demand(digest.blockSize === blockSize, `"blocksize" is ${digest.blockSize}, not ${blockSize}, which breaks HMAC`);
  });
}
