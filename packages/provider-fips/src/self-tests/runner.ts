import { makeParam } from '@provender/core';
import { ProvenderError, type ProviderContext } from '@provender/core/provider';

/** What the callback calls a test: "st-type" and "st-desc" of OSSL_SELF_TEST_new(3). */
export interface TestName {
  readonly type: string;
  readonly name: string;
  /** What its failure usually means. */
  readonly meaning?: string;
}

/** Returns whether a test passed. With `isCorrupt` it corrupts its own data, and its check must notice. */
export type TestBody = (isCorrupt: boolean) => boolean;

/** The bytes, with one bit changed if the callback asked for that: `OSSL_SELF_TEST_oncorrupt_byte`. */
export function corrupted(bytes: Uint8Array, isCorrupt: boolean): Uint8Array {
  return isCorrupt ? bytes.map((byte, at) => (at === 0 ? byte ^ 1 : byte)) : bytes;
}

/** Runs self-tests, reports them to the application's hook, and holds the error state. */
export class TestRunner {
  readonly #provider: ProviderContext;
  #failure: { readonly test: TestName; readonly cause: unknown } | undefined;
  #running = 0;

  constructor(provider: ProviderContext) {
    this.#provider = provider;
  }

  /** The test that caused the error state. */
  get failed(): TestName | undefined {
    return this.#failure?.test;
  }

  get isRunning(): boolean {
    return this.#running > 0;
  }

  /** Throws in the error state. */
  requireSound(): void {
    if (!this.#failure) return;
    const { test, cause } = this.#failure;
    throw failure(test, 'The module is in its error state and serves nothing until it is loaded anew.', cause);
  }

  /** Throws unless the module may serve. While a test runs it may not: such a call can only come from the hook. */
  requireOperational(): void {
    this.requireSound();
    if (!this.isRunning) return;
    throw new ProvenderError('ERR_BAD_STATE', 'the FIPS module cannot be used from within its own self-test.');
  }

  /** Runs one test, and throws if it fails. An exception, even the callback's, is a failure. */
  run(test: TestName, body: TestBody, isFatal = true): void {
    let cause: unknown;
    this.#running++;
    try {
      try {
        this.#report('Start', test);
        if (body(!this.#report('Corrupt', test)) && !this.#failure) return void this.#report('Pass', test);
      } catch (error) {
        cause = error;
      }
      if (isFatal) this.#failure ??= { test, cause };
      this.#reportFailure(test);
    } finally {
      this.#running--;
    }
    this.requireSound();
    throw failure(test, 'The key was discarded.', cause);
  }

  #report(phase: string, { type, name }: TestName): boolean {
    const callback = this.#provider.core.selfTestCb();
    return callback?.([makeParam('st-phase', phase), makeParam('st-type', type), makeParam('st-desc', name)]) ?? true;
  }

  #reportFailure(test: TestName): void {
    try {
      this.#report('Fail', test);
    } catch {
      // The caller must get the test's error, not the callback's.
    }
  }
}

function failure({ type, name, meaning }: TestName, consequence: string, cause: unknown): ProvenderError {
  const message = `the FIPS self-test ${name} (${type}) failed${meaning ? `: ${meaning}` : ''}. ${consequence}`;
  return new ProvenderError('ERR_SELF_TEST_FAILED', message, cause === undefined ? {} : { cause });
}
