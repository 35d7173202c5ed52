import { type Param, type ParamValues, timingSafeEqual } from '@provender/core';
import { concatBytes } from '@provender/core/provider';
import { type Call, outputBytes } from './caller.js';
import { demand } from './examination.js';

/** What the checks use of any operation's context. */
export interface Ctx {
  dup(): Ctx;
  dispose(): void;
  setParams(params: readonly Param[]): unknown;
  gettableParams(): readonly Param[];
  getParams(): ParamValues;
}

/** How a job is done in a context. */
export interface Steps<C extends Ctx = Ctx> {
  open(call: Call): Promise<C>;
  /** Left out where there is no input to stream. What it gives counts as output if it is bytes. */
  update?(call: Call, ctx: C, piece: Uint8Array): Promise<unknown>;
  final(call: Call, ctx: C): Promise<Uint8Array>;
  /** Starts the same job again in a used context. */
  reset?(call: Call, ctx: C): Promise<unknown>;
  /** Its input cannot come in pieces. */
  readonly wholeOnly?: boolean;
}

/** One use of an algorithm, which must come out the same however it is carried out. */
export interface Job {
  /** Such as "encrypting 17 bytes". */
  readonly label: string;
  readonly input?: Uint8Array;
  whole(call: Call): Promise<Uint8Array>;
  /** For a randomised algorithm. By default an output is right if it equals the first. */
  isRight?(output: Uint8Array): Promise<boolean>;
  readonly steps?: Steps;
}

/** A job whose right output is known. */
export interface Known extends Job {
  expect(output: unknown, how: string): Promise<void>;
}

/** A job under way in a context. */
export class Run {
  readonly #job: Known;
  readonly #steps: Steps;
  readonly #call: Call;
  readonly #output: Uint8Array[];
  readonly ctx: Ctx;

  constructor(job: Known, call: Call, ctx: Ctx, output: Uint8Array[] = []) {
    this.#job = job;
    this.#steps = job.steps as Steps;
    this.#call = call;
    this.#output = output;
    this.ctx = ctx;
  }

  static async start(job: Known, call: Call): Promise<Run> {
    return new Run(job, call, await (job.steps as Steps).open(call));
  }

  async feed(pieces: readonly Uint8Array[]): Promise<this> {
    for (const piece of pieces) {
      const output = await this.#steps.update?.(this.#call, this.ctx, piece);
      if (output instanceof Uint8Array) this.#output.push(output);
    }
    return this;
  }

  dup(): Run {
    return new Run(this.#job, this.#call, this.ctx.dup(), [...this.#output]);
  }

  /** Ends the job and checks its output. Unless `keep` is set, the context is freed. */
  async finish(how: string, keep = false): Promise<void> {
    const last = outputBytes(await this.#steps.final(this.#call, this.ctx));
    if (!keep) this.ctx.dispose();
    await this.#job.expect(concatBytes([...this.#output.splice(0), last]), how);
  }
}

/** Runs a job once, to know its output. */
export async function learn(job: Job, call: Call): Promise<Known> {
  const first = new Uint8Array(outputBytes(await job.whole(call)));
  const expect = async (output: unknown, how: string): Promise<void> => {
    const bytes = outputBytes(output);
    const isRight = job.isRight ? await job.isRight(bytes) : timingSafeEqual(bytes, first);
    demand(isRight, `${job.label} gives another result ${how}`);
  };
  return { ...job, expect };
}
