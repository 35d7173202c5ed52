import { describeError } from '../failure.js';
import { type CheckName, type Finding, fixes, type Topic, type Unexercised } from './report.js';

/** What a check throws. It may name another check than the one that met it. */
export class Problem extends Error {
  readonly check: CheckName | undefined;

  constructor(message: string, check?: CheckName) {
    super(message);
    this.check = check;
  }
}

/** What a check throws when it has no way to test something. */
export class CannotExercise extends Error {}

/** Fails the running check unless a condition holds. */
export function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Problem(problem);
}

/** What a call threw, or nothing if it returned. Any throw is a refusal, since a provider need not import core's errors. */
export async function refusalOf(call: () => unknown): Promise<{ error: unknown } | undefined> {
  try {
    await call();
    return undefined;
  } catch (error) {
    if (error instanceof Problem) throw error;
    return { error };
  }
}

/** What a call gives, or nothing if it is refused. */
export async function unlessRefused<T>(call: () => T | Promise<T>): Promise<T | undefined> {
  let result: T | undefined;
  await refusalOf(async () => {
    result = await call();
  });
  return result;
}

/** The checks on one algorithm, or on the provider itself, and what came of them. */
export class Examination {
  readonly findings: Finding[] = [];
  readonly unexercised: Unexercised[] = [];
  checks = 0;
  readonly #topic: Topic;
  readonly #timeout: number;

  constructor(topic: Topic, timeout: number) {
    this.#topic = topic;
    this.#timeout = timeout;
  }

  /** Runs a check, and gives its result unless it fails. Each check reports only its first finding. */
  async check<T>(name: CheckName, run: () => T | Promise<T>): Promise<T | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const expiry = new Promise<never>((_, reject) => {
      const late = new Problem(`a promise did not settle in ${this.#timeout / 1000} s`);
      timer = setTimeout(reject, this.#timeout, late);
    });
    try {
      this.checks++;
      return await Promise.race([run(), expiry]);
    } catch (error) {
      if (error instanceof CannotExercise) {
        this.checks--;
        this.note(error.message);
      } else if (error instanceof Problem) this.report(error.check ?? name, error.message);
      else this.report(name, `it threw ${describeError(error)}`);
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Runs a series of checks. An algorithm that fails between two of them, in a call that worked before, is erratic. */
  async guard(run: () => Promise<void>): Promise<void> {
    await run().catch((error) => this.check('output', () => Promise.reject(error)));
  }

  report(check: CheckName, problem: string): void {
    if (this.findings.some((finding) => finding.check === check)) return;
    this.findings.push({ ...this.#topic, check, problem, fix: fixes[check] });
  }

  note(reason: string): void {
    if (!this.unexercised.some((note) => note.reason === reason)) this.unexercised.push({ ...this.#topic, reason });
  }
}
