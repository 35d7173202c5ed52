import { type Param, type ParamValues, timingSafeEqual } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { type Call, outputBytes } from './caller.js';
import { assert } from './checker.js';

/** The methods of an operation's context that the checks use. */
export interface Ctx {
  dup(): Ctx;
  dispose(): void;
  setParams(params: readonly Param[]): unknown;
  gettableParams(): readonly Param[];
  getParams(): ParamValues;
}

/** The calls that carry out a job in a context. */
export interface CtxCalls<C extends Ctx = Ctx> {
  open(call: Call): Promise<C>;
  /** Left out if there is no input to stream. If it returns bytes, they count as output. */
  update?(call: Call, ctx: C, piece: Uint8Array): Promise<unknown>;
  final(call: Call, ctx: C): Promise<Uint8Array>;
  /** Starts the same job again in a used context. */
  reset?(call: Call, ctx: C): Promise<unknown>;
  /** Whether the input must be passed in one update. */
  readonly wholeOnly?: boolean;
}

/** One use of an algorithm. Its output must be the same whether it runs in one call or in a context. */
export interface Job {
  /** Such as "encrypting 17 bytes". */
  readonly label: string;
  readonly input?: Uint8Array;
  whole(call: Call): Promise<Uint8Array>;
  /** For a randomised algorithm. By default an output is right if it equals the first. */
  isRight?(output: Uint8Array): Promise<boolean>;
  readonly calls?: CtxCalls;
}

/** A job whose right output is known. */
export interface JobWithOutput extends Job {
  expect(output: unknown, how: string): Promise<void>;
}

/** A job that is running in a context. */
export class JobRun {
  readonly #job: JobWithOutput;
  readonly #calls: CtxCalls;
  readonly #call: Call;
  readonly #output: Uint8Array[];
  readonly ctx: Ctx;

  constructor(job: JobWithOutput, call: Call, ctx: Ctx, output: Uint8Array[] = []) {
    this.#job = job;
    this.#calls = job.calls as CtxCalls;
    this.#call = call;
    this.#output = output;
    this.ctx = ctx;
  }

  static async start(job: JobWithOutput, call: Call): Promise<JobRun> {
    return new JobRun(job, call, await (job.calls as CtxCalls).open(call));
  }

  async feed(pieces: readonly Uint8Array[]): Promise<this> {
    for (const piece of pieces) {
      const output = await this.#calls.update?.(this.#call, this.ctx, piece);
      if (output instanceof Uint8Array) this.#output.push(output);
    }
    return this;
  }

  dup(): JobRun {
    return new JobRun(this.#job, this.#call, this.ctx.dup(), [...this.#output]);
  }

  /** Ends the job and checks its output. Unless `keep` is set, the context is freed. */
  async finish(how: string, keep = false): Promise<void> {
    const last = outputBytes(await this.#calls.final(this.#call, this.ctx));
    if (!keep) this.ctx.dispose();
    await this.#job.expect(concatBytes([...this.#output.splice(0), last]), how);
  }
}

/** Runs a job once, and returns it with a way to compare later outputs with that first one. */
export async function recordOutput(job: Job, call: Call): Promise<JobWithOutput> {
  const first = new Uint8Array(outputBytes(await job.whole(call)));
  const expect = async (output: unknown, how: string): Promise<void> => {
    const bytes = outputBytes(output);
    const isRight = job.isRight ? await job.isRight(bytes) : timingSafeEqual(bytes, first);
    assert(isRight, `${job.label} gives another result ${how}`);
  };
  return { ...job, expect };
}
