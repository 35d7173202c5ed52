import { readFile } from 'node:fs/promises';
import type { LibCtx, ProviderInit } from '@provender/core';
import { expect, test } from 'vitest';
import type { CheckOptions } from './check/options.js';
import { formatFinding } from './check/report.js';
import { checkProvider } from './check/run.js';
import { runEvp } from './evp/run.js';

const tenMinutes = 600_000;

/** Runs `checkProvider`, and fails the running Vitest test with each finding and its fix, if there are any. */
export async function expectSoundProvider(provider: string | ProviderInit, options?: CheckOptions): Promise<void> {
  const { findings } = await checkProvider(provider, options);
  expect(findings.length, `${findings.map(formatFinding).join('\n')}\nfindings`).toBe(0);
}

/** Declares a Vitest test that a provider passes `checkProvider`. Its timeout is ten minutes. */
export function testProvider(provider: string | ProviderInit, options?: CheckOptions): void {
  const name = typeof provider === 'string' ? provider : 'the provider';
  test(`${name} passes the conformance kit`, () => expectSoundProvider(provider, options), tenMinutes);
}

/** Declares a test that a file of `evp_test` vectors has no failures, and that not all of it is skipped. */
export function testVectors(libctx: LibCtx, file: string, query?: string): void {
  async function run(): Promise<void> {
    const { failures, passed } = await runEvp(libctx, await readFile(file, 'utf8'), { file, query });
    expect(failures).toEqual([]);
    expect(passed, 'cases that passed').toBeGreaterThan(0);
  }
  test(`the vectors in ${file} pass`, run, tenMinutes);
}
