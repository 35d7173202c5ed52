import type { LibCtx } from '@provender/core';
import { warnOfUnknownOptions } from '@provender/core/provider';
import { requireAvailable } from './availability.js';
import type { FileContext } from './case-run.js';
import { KeyRing, keyDirectives } from './keys.js';
import { kinds } from './kinds/index.js';
import { CaseFailure, Skip } from './outcome.js';
import { readStanzas } from './parse.js';
import { runCase } from './run-case.js';
import { Stanza } from './stanza.js';

/** A case that failed or was skipped. */
export interface EvpNote {
  readonly file: string;
  readonly line: number;
  /** The line that says what it tests, such as `Cipher = AES-128-CBC`. */
  readonly test: string;
  readonly reason: string;
}

/** The result of `runEvp`. */
export interface EvpReport {
  readonly passed: number;
  readonly failed: number;
  /** How many cases could not be run. They are not counted in `failed`, so look at `skips` too. */
  readonly skipped: number;
  readonly failures: readonly EvpNote[];
  readonly skips: readonly EvpNote[];
}

/** The options of `runEvp`. */
export interface EvpOptions {
  /** The file's name, for the report. */
  readonly file?: string;
  /** The property query of every fetch. */
  readonly query?: string;
}

/**
 * Runs the text of a file of test vectors against a context's providers. Cases for algorithms that they lack are
 * skipped, so check `passed` as well as `failed`. An unknown option gets a warning. It corresponds to OpenSSL's
 * `evp_test`.
 *
 * @example
 * ```js
 * import { runEvp } from '@provender/testkit';
 * import { createLibCtx } from 'provender';
 *
 * const vectors = 'Digest = MD5\nInput = "abc"\nOutput = 900150983cd24fb0d6963f7d28e17f72\n';
 * const { passed, failed } = await runEvp(createLibCtx(), vectors);
 * [passed, failed]; // => [1, 0]
 * ```
 */
export function runEvp(libctx: LibCtx, text: string, { file, query }?: EvpOptions): Promise<EvpReport>;
export async function runEvp(libctx: LibCtx, text: string, options: EvpOptions = {}): Promise<EvpReport> {
  const { file = '', query } = warnOfUnknownOptions(libctx, 'runEvp', options, ['file', 'query']);
  const fileContext: FileContext = { libctx, query, keys: new KeyRing() };
  const failures: EvpNote[] = [];
  const skips: EvpNote[] = [];
  let passed = 0;
  try {
    for (const directives of readStanzas(text)) {
      const stanza = new Stanza(directives);
      const { head } = stanza;
      try {
        if (keyDirectives.has(head.name))
          await fileContext.keys.define(libctx, head, query, () => requireRunnable(libctx, stanza, []));
        else {
          await runStanza(fileContext, stanza);
          passed++;
        }
      } catch (error) {
        const test = `${head.name} = ${head.value}`.slice(0, 80);
        (error instanceof Skip ? skips : failures).push({
          file,
          line: head.line,
          test,
          reason: (error as Error).message,
        });
      }
    }
  } finally {
    fileContext.keys.dispose();
  }
  return { passed, failed: failures.length, skipped: skips.length, failures, skips };
}

function requireRunnable(libctx: LibCtx, stanza: Stanza, directives: readonly string[]): void {
  stanza.allow(directives);
  requireAvailable(libctx, stanza);
}

async function runStanza(fileContext: FileContext, stanza: Stanza): Promise<void> {
  const kind = kinds.get(stanza.head.name);
  if (!kind)
    throw new CaseFailure(`unknown directive ${JSON.stringify(stanza.head.name.slice(0, 60))}: it is no kind of test`);
  try {
    requireRunnable(fileContext.libctx, stanza, kind.directives);
    await runCase(fileContext, kind, stanza);
  } catch (error) {
    // If a `KeyGen` case fails or is skipped, so are the cases that use its key.
    const made = stanza.head.name === 'KeyGen' ? stanza.text('KeyName') : undefined;
    if (made !== undefined) fileContext.keys.set('private', made, error as Skip | CaseFailure);
    throw error;
  }
}
