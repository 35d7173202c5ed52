import { inspect } from 'node:util';
import { isProvenderError } from '@provender/core';
import { Random } from './random.js';
import type { Target } from './target.js';

/** The processor time, in milliseconds, above which an input is a finding. */
const SLOW = 1000;

/** Which inputs to try. */
export interface Range {
  readonly seed: number;
  readonly start: number;
  readonly count: number;
}

/** An input that a parser got wrong. */
export interface Finding {
  readonly index: number;
  readonly problem: string;
  /** The input, in base64. */
  readonly input?: string;
}

/** The result of a run. */
export interface Report {
  /** How many inputs ended in each error code, or as `accepted` or `finding`. */
  readonly outcomes: Record<string, number>;
  /** The first finding of each kind. */
  readonly findings: Finding[];
}

/** Whether an exception is one that no code of ours meant to throw, even if core has wrapped it since. */
export function isUnintended(error: unknown): boolean {
  if (!isProvenderError(error) || error.code === 'ERR_PROVIDER_FAILED') return true;
  return isProvenderError(error.cause) && isUnintended(error.cause);
}

/** Returns milliseconds of processor time, which unlike elapsed time does not grow on a busy machine. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function attempt(
  target: Target,
  seed: number,
  index: number,
): { input: Uint8Array; outcome: string; problem?: string } {
  const random = new Random(seed, index);
  const input = target.make(random);
  const copy = Buffer.from(input);
  let outcome = 'accepted';
  try {
    target.feed(copy, random);
  } catch (error) {
    if (isUnintended(error)) return { input, outcome, problem: inspect(error) };
    outcome = (error as { code: string }).code;
  }
  return { input, outcome, problem: copy.equals(input) ? undefined : 'The parser changed its input.' };
}

/** Runs an input again, to get its stack trace and processor time. Those cost too much to record for every input. */
function rerunWithTrace(target: Target, seed: number, index: number): string | undefined {
  const before = processorTime();
  Error.stackTraceLimit = 6;
  const { problem } = attempt(target, seed, index);
  Error.stackTraceLimit = 0;
  const time = processorTime() - before;
  return problem ?? (time > SLOW ? `It took ${Math.round(time)} ms.` : undefined);
}

/** Feeds inputs to a target. `onInput` is called with each index before that input is made. */
export function fuzz(target: Target, { seed, start, count }: Range, onInput?: (index: number) => void): Report {
  const outcomes: Report['outcomes'] = {};
  const findings = new Map<string, Finding>();
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    for (let index = start; index < start + count; index++) {
      onInput?.(index);
      const before = performance.now();
      const first = attempt(target, seed, index);
      const isSuspect = first.problem !== undefined || performance.now() - before > SLOW;
      const problem = isSuspect ? (rerunWithTrace(target, seed, index) ?? first.problem) : undefined;
      const outcome = problem ? 'finding' : first.outcome;
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
      if (!problem) continue;
      const kind = problem.replace(/\d+/g, '');
      if (!findings.has(kind))
        findings.set(kind, { index, problem, input: Buffer.from(first.input).toString('base64') });
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  return { outcomes, findings: [...findings.values()] };
}
