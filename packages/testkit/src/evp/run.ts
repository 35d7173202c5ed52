import type { LibCtx } from '@provender/core';
import { requireAvailable } from './availability.js';
import { judge } from './judge.js';
import { KeyRing, keyDirectives } from './keys.js';
import { kinds } from './kinds/index.js';
import { Fault, Skip } from './outcome.js';
import { readStanzas } from './parse.js';
import { Stanza } from './stanza.js';
import type { Bench } from './trial.js';

/** A case that failed or was skipped. */
export interface EvpNote {
  readonly file: string;
  readonly line: number;
  /** The line that says what it tests, such as `Cipher = AES-128-CBC`. */
  readonly test: string;
  readonly reason: string;
}

/** What became of a file's cases. */
export interface EvpReport {
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly failures: readonly EvpNote[];
  readonly skips: readonly EvpNote[];
}

/** How to run a file. */
export interface EvpOptions {
  /** What the report calls the file. */
  readonly file?: string;
  /** The property query of every fetch. */
  readonly query?: string;
}

/** Runs the text of a file of test vectors against a context's providers: OpenSSL's `evp_test`. */
export async function runEvp(libctx: LibCtx, text: string, { file = '', query }: EvpOptions = {}): Promise<EvpReport> {
  const bench: Bench = { libctx, query, keys: new KeyRing() };
  const failures: EvpNote[] = [];
  const skips: EvpNote[] = [];
  let passed = 0;
  try {
    for (const directives of readStanzas(text)) {
      const stanza = new Stanza(directives);
      const { head } = stanza;
      try {
        if (keyDirectives.has(head.name)) await bench.keys.define(libctx, head, query, () => admit(libctx, stanza, []));
        else {
          await runCase(bench, stanza);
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
    bench.keys.dispose();
  }
  return { passed, failed: failures.length, skipped: skips.length, failures, skips };
}

function admit(libctx: LibCtx, stanza: Stanza, directives: readonly string[]): void {
  stanza.allow(directives);
  requireAvailable(libctx, stanza);
}

async function runCase(bench: Bench, stanza: Stanza): Promise<void> {
  const kind = kinds.get(stanza.head.name);
  if (!kind)
    throw new Fault(`unknown directive ${JSON.stringify(stanza.head.name.slice(0, 60))}: it is no kind of test`);
  try {
    admit(bench.libctx, stanza, kind.directives);
    await judge(bench, kind, stanza);
  } catch (error) {
    // The cases that use a generated key share the fate of the one that was to make it.
    const made = stanza.head.name === 'KeyGen' ? stanza.text('KeyName') : undefined;
    if (made !== undefined) bench.keys.set('private', made, error as Skip | Fault);
    throw error;
  }
}
