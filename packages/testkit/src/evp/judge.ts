import { isProvenderError } from '@provender/core';
import { describeError } from '../failure.js';
import { isRelaxed, testsPolicy } from './availability.js';
import { Fault, Skip, StageError } from './outcome.js';
import type { Stanza } from './stanza.js';
import { type Bench, type Kind, type Pass, Trial } from './trial.js';

/** A case whose first pass takes longer, such as a costly password hash, gets no further ones. */
const costlyMilliseconds = 1000;

/** Runs every pass of a case. It returns if the case passes, and throws `Skip` or `Fault` if not. */
export async function judge(bench: Bench, kind: Kind, stanza: Stanza): Promise<void> {
  const start = performance.now();
  for (const pass of kind.passes) {
    try {
      await judgePass(bench, kind, stanza, pass);
    } catch (error) {
      if (pass === 'whole') throw error;
      throw new Fault(`${pass}: ${(error as Error).message}`);
    }
    if (pass === 'whole' && performance.now() - start > costlyMilliseconds) return;
  }
}

async function judgePass(bench: Bench, kind: Kind, stanza: Stanza, pass: Pass): Promise<void> {
  const expected = stanza.text('Result');
  const trial = new Trial(bench, pass);
  const { hooks } = bench.libctx;
  const { indicator } = hooks;
  let indicated = false;
  let isExcused = false;
  let isTolerated = !testsPolicy(stanza);
  hooks.indicator = (event) => {
    indicated = true;
    isTolerated &&= isRelaxed(bench.libctx, event.description);
    // Where the config has turned a check off, naming it is all that is left of its refusal.
    isExcused ||= expected !== undefined && testsPolicy(stanza) && isRelaxed(bench.libctx, event.description);
    return indicator?.(event);
  };
  try {
    await kind.run(trial, stanza);
  } catch (error) {
    if (error instanceof StageError && expected !== undefined && (isExcused || error.results.includes(expected)))
      return;
    throw verdictOn(error, expected);
  } finally {
    hooks.indicator = indicator;
    trial.dispose();
  }
  if (isExcused) return;
  if (expected !== undefined) throw new Fault(`it succeeded, but the Result is ${expected}`);
  if (kind.ignoresApproval || !bench.libctx.available('fips') || (indicated && isTolerated)) return;
  requireApproval(stanza, indicated, trial.approved);
}

function verdictOn(error: unknown, expected: string | undefined): Skip | Fault {
  if (error instanceof Skip || error instanceof Fault) return error;
  const cause = error instanceof StageError ? error.cause : error;
  // With ERR_UNSUPPORTED a provider says that it does not offer this curve, padding or variant of the algorithm.
  const isNotOffered = isProvenderError(cause, 'ERR_FETCH_UNSUPPORTED') || isProvenderError(cause, 'ERR_UNSUPPORTED');
  if (isNotOffered) return new Skip(describeError(cause));
  if (!(error instanceof StageError)) return new Fault(describeError(error));
  return new Fault(`${error.results[0]}${expected === undefined ? '' : `, not ${expected}`}: ${error.message}`);
}

function requireApproval(stanza: Stanza, indicated: boolean, approved: boolean | undefined): void {
  if (stanza.text('Unapproved') === undefined) {
    if (indicated || approved === false) throw new Fault('the operation was reported as unapproved');
  } else if (!indicated || approved) throw new Fault('the operation was not reported as unapproved');
}
