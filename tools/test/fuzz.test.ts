import { expect, test } from 'vitest';
import { fuzz } from '../src/fuzz/run.js';
import { prepare } from './planted-fault.js';

test('the fuzzer finds a stray exception that core has wrapped, and its index replays it', () => {
  const { outcomes, findings } = fuzz(prepare(0), { seed: 0, start: 0, count: 1000 });
  expect(outcomes.ERR_FORMAT_UNKNOWN).toBeGreaterThan(900);
  expect(findings).toMatchObject([{ problem: expect.stringMatching(/ERR_PROVIDER_FAILED.*RangeError/s) }]);
  const [{ index, input }] = findings;
  expect(fuzz(prepare(0), { seed: 0, start: index, count: 1 }).findings).toMatchObject([{ index, input }]);
});

test('the fuzzer finds a parser that changes its input', () => {
  const target = { make: () => Uint8Array.of(1), feed: (input) => input.fill(0) };
  expect(fuzz(target, { seed: 0, start: 0, count: 3 }).outcomes).toEqual({ finding: 3 });
});
