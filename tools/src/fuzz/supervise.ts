import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { processorTime, type Range, type Report } from './run.js';

/** The inputs to try, and the bounds to try them under. */
export interface Job extends Range {
  /** The URL of a module that exports `prepare`. */
  readonly module: string;
  /** In MiB. */
  readonly heap: number;
  /** Milliseconds of processor time after which one input counts as a hang. */
  readonly hangAfter: number;
}

/** A worker does not inherit the TypeScript loader, so it registers its own. */
const START = `import('tsx/esm/api').then(({ register }) => {
  register();
  return import(${JSON.stringify(new URL('worker.ts', import.meta.url))});
});`;

/**
 * Runs a job in a worker, so that an input which hangs or fills the heap can still be reported. Such an input ends the
 * run.
 */
export async function supervise(job: Job): Promise<Report> {
  const folder = mkdtempSync(join(tmpdir(), 'provender-fuzz-'));
  const progress = new Float64Array(new SharedArrayBuffer(8)).fill(-1);
  const resourceLimits = { maxOldGenerationSizeMb: job.heap };
  const worker = new Worker(START, { eval: true, workerData: { job, folder, progress }, resourceLimits });
  let watch: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Report>((resolve, reject) => {
      const stop = (problem: string): void =>
        resolve({ outcomes: { finding: 1 }, findings: [{ index: progress[0], problem }] });
      let last = { index: -1, time: 0 };
      watch = setInterval(() => {
        if (progress[0] !== last.index) last = { index: progress[0], time: processorTime() };
        else if (last.index >= 0 && processorTime() - last.time > job.hangAfter) stop('It does not end.');
      }, 200);
      worker.on('message', resolve).on('error', (error: NodeJS.ErrnoException) => {
        if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') stop(`The heap of ${job.heap} MiB is full.`);
        else reject(error);
      });
    });
  } finally {
    clearInterval(watch);
    await worker.terminate();
    rmSync(folder, { recursive: true, force: true });
  }
}
