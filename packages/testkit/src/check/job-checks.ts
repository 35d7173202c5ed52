import { isProvenderError, type Method, makeParam, timingSafeEqual } from '@provender/core';
import { byteByByte, noBytes } from '../bytes.js';
import { type Call, caller, type Handling } from './caller.js';
import { checkAnswers } from './descriptors.js';
import { CannotExercise, demand, Problem, refusalOf, unlessRefused } from './examination.js';
import { type Job, type Known, learn, Run } from './job.js';
import type { Subject } from './subject.js';

/** The input in two parts, the first of which ends inside a block. */
function halves({ input = noBytes, steps }: Job): [Uint8Array[], Uint8Array[]] {
  const cut = Math.min(input.length, (input.length >> 1) | 1);
  return steps?.wholeOnly ? [[], [input]] : [[input.subarray(0, cut)], [input.subarray(cut)]];
}

/** Pieces that grow, with empty ones among them. */
function ragged(input: Uint8Array): Uint8Array[] {
  const pieces = [noBytes];
  for (let at = 0, size = 3; at < input.length; at += size, size = 2 * size + 1) {
    pieces.push(input.subarray(at, at + size), noBytes);
  }
  return pieces;
}

async function checkStreaming(jobs: readonly Known[], call: Call): Promise<void> {
  for (const job of jobs) {
    const { input = noBytes, steps } = job;
    const cuts = new Map([['in a context than in one call', [input]]]);
    if (steps?.update && !steps.wholeOnly) {
      cuts.set('in uneven pieces', ragged(input));
      if (input.length <= 300) cuts.set('byte by byte', byteByByte(input));
    }
    for (const [how, pieces] of cuts) await (await (await Run.start(job, call)).feed(pieces)).finish(how);
  }
}

async function checkHandling(jobs: readonly Known[], call: Call, how: string): Promise<void> {
  for (const job of jobs) {
    await job.expect(await job.whole(call), how);
    if (job.steps) await (await (await Run.start(job, call)).feed(halves(job).flat())).finish(how);
  }
}

async function checkInterleaving(jobs: readonly Known[], call: Call): Promise<void> {
  const how = 'while other contexts are in use';
  const runs: Run[] = [];
  for (const job of jobs) runs.push(await (await Run.start(job, call)).feed(halves(job)[0]));
  await jobs[0].expect(await jobs[0].whole(call), how);
  for (const [index, job] of jobs.entries()) await runs[index].feed(halves(job)[1]);
  for (const run of runs) await run.finish(how);
}

async function checkDup(jobs: readonly Known[], call: Call): Promise<void> {
  for (const [index, job] of jobs.entries()) {
    const [start, rest] = halves(job);
    const original = await (await Run.start(job, call)).feed(start);
    try {
      const runs = [original, original.dup()];
      if (index % 2 === 1) runs.reverse();
      for (const run of runs)
        await (await run.feed(rest)).finish(run === original ? 'after dup()' : 'in a copy from dup()');
    } catch (error) {
      if (!isProvenderError(error, 'ERR_UNSUPPORTED')) throw error;
      original.ctx.dispose();
      throw new CannotExercise('dup(), which it does not offer');
    }
  }
}

async function checkReset(jobs: readonly Known[], call: Call): Promise<void> {
  for (const job of jobs) {
    const run = await (await Run.start(job, call)).feed(halves(job).flat());
    for (const how of ['after reset() in the middle of a message', 'after final() and reset()']) {
      await job.steps?.reset?.(call, run.ctx);
      await (await run.feed(halves(job).flat())).finish(how, true);
    }
    run.ctx.dispose();
  }
}

async function checkCtxParams(job: Known, call: Call): Promise<void> {
  const run = await Run.start(job, call);
  checkAnswers('gettableCtxParams', run.ctx.gettableParams(), await call(run.ctx, 'getParams'));
  if (await refusalOf(() => run.ctx.setParams([makeParam('no-such-param', 1)]))) {
    throw new Problem('setCtxParams refuses a param that it does not know, and must ignore it');
  }
  run.ctx.dispose();
}

const handlings = [
  ['inputs-unchanged', 'watched', 'the second time'],
  ['views', 'views', 'when its inputs are views at an offset'],
  ['ownership', 'reused', 'when the caller reuses its buffers after each call'],
] as const satisfies readonly (readonly [string, Handling, string])[];

/** The checks that hold for any operation. It gives whether the jobs work at all. */
export async function checkJobs({ method, exam, call }: Subject<Method>, given: readonly Job[]): Promise<boolean> {
  const jobs = await exam.check('output', async () => {
    const known: Known[] = [];
    for (const job of given) known.push(await learn(job, call));
    const outputs: Uint8Array[] = [];
    for (const job of known) outputs.push(await job.whole(call));
    for (const [index, job] of known.entries())
      await job.expect(outputs[index], 'the second time, or after later calls');
    return known;
  });
  if (!jobs) return false;
  const inCtx = jobs.filter(({ steps }) => steps);
  const streams =
    inCtx.length === 0 || (await exam.check('streaming', () => checkStreaming(inCtx, call).then(() => true)));

  // What cannot stream would fail every check that streams, and bury the one finding that matters.
  const few = jobs
    .filter(({ input = noBytes }) => input.length <= 300)
    .map((job) => (streams ? job : { ...job, steps: undefined }));
  for (const [check, handling, how] of handlings) {
    await exam.check(check, () => checkHandling(few, caller(method.isAsync, handling), how));
  }
  const stepped = few.filter(({ steps }) => steps);
  if (stepped.length === 0) return true;
  await exam.check('descriptors', () => checkCtxParams(stepped[0], call));
  await exam.check('interleaving', () => checkInterleaving(stepped, call));
  await exam.check('dup', () => checkDup(stepped, call));
  if (stepped[0].steps?.reset) await exam.check('reset', () => checkReset(stepped, call));
  return true;
}

/** The reference must give the same for the same jobs, where it takes them. */
export async function checkAgreement(
  { exam, call }: Subject<Method>,
  jobs: readonly Job[],
  theirs: readonly Job[],
): Promise<void> {
  await exam.check('agreement', async () => {
    let compared = 0;
    for (const [index, job] of jobs.entries()) {
      const expected = await unlessRefused(() => theirs[index].whole(caller(false)));
      if (!expected) continue;
      demand(
        timingSafeEqual(await job.whole(call), expected),
        `${job.label} gives another result than Provender's own provider`,
      );
      compared++;
    }
    if (compared === 0) throw new CannotExercise("agreement, because Provender's own provider refuses the same params");
  });
}
