import { parentPort, workerData } from 'node:worker_threads';
import { fuzz } from './run.js';
import type { Job } from './supervise.js';
import type { Prepare } from './target.js';

const { job, folder, progress }: { job: Job; folder: string; progress: Float64Array } = workerData;
const { prepare }: { prepare: Prepare } = await import(job.module);
const report = fuzz(prepare(job.seed, folder), job, (index) => {
  progress[0] = index;
});
parentPort?.postMessage(report);
