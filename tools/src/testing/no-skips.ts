import type { Reporter, TestModule } from 'vitest/node';

/** Fails a run in which any test was skipped. */
export class NoSkips implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) console.error(`Skipped, but every test must run: ${test.fullName}`);
    if (skipped.length > 0) process.exitCode = 1;
  }
}
