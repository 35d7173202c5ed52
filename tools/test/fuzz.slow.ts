import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fuzz } from '../src/fuzz/run.js';
import { supervise } from '../src/fuzz/supervise.js';
import { prepare } from './planted-fault.js';

const targets = new URL('../src/fuzz/targets/', import.meta.url);
const count = 2500;

test.each(readdirSync(targets))('%s gives a result or an error of ours for every input', async (file) => {
  const module = new URL(file, targets).href;
  const { outcomes, findings } = await supervise({ module, seed: 1, start: 0, count, heap: 512, hangAfter: 20_000 });
  expect(findings).toEqual([]);
  // The inputs must be a mix of accepted and refused ones, or the run shows nothing.
  expect(outcomes.accepted).toBeGreaterThan(0.1 * count);
  expect(outcomes.accepted).toBeLessThan(0.8 * count);
});

test.each([
  [1, 'It does not end.', 1500],
  [2, 'The heap of 64 MiB is full.', 60_000],
])('with the planted fault %i, the fuzzer names the input and says: %s', async (seed, problem, hangAfter) => {
  const range = { seed, start: 0, count: 1000 };
  const [{ index }] = fuzz(prepare(0), range).findings;
  const module = new URL('planted-fault.ts', import.meta.url).href;
  expect((await supervise({ ...range, module, heap: 64, hangAfter })).findings).toEqual([{ index, problem }]);
});
