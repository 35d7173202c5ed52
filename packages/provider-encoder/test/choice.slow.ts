import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formats, mix, mixtures } from './mixtures.js';

test('one rule chooses within every pair of formats', () => {
  const failures = [];
  for (const first of Object.keys(formats)) {
    for (const second of Object.keys(formats)) {
      for (const comment of [undefined, '# ']) {
        const { expected, actual } = mix([
          { format: first, index: 0, wrapping: 'escaped', comment },
          { format: second, index: 1, wrapping: 'plain' },
        ]);
        if (actual !== expected) failures.push(`${comment ?? ''}${first}, ${second}: ${actual}`);
      }
    }
  }
  expect(failures).toEqual([]);
}, 120_000);

test('one rule chooses within pairs and triples of any wrapping and comment style', () => {
  const property = fc.property(mixtures, ([entries, separator]) => {
    const { input, expected, actual } = mix(entries, separator);
    expect(actual, input).toBe(expected);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
}, 120_000);
