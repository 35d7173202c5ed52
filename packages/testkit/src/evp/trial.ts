import {
  isProvenderError,
  type LibCtx,
  type MethodClass,
  type Param,
  type ParamValues,
  paramsFromText,
  timingSafeEqual,
} from '@provender/core';
import { byteByByte, showBytes } from '../bytes.js';
import { describeError, isRefusal } from '../failure.js';
import type { KeyRing } from './keys.js';
import { Fault, StageError } from './outcome.js';
import type { Stanza } from './stanza.js';

/** How input reaches the algorithm. */
export type Pass = 'whole' | 'byte by byte' | 'through dup()';

/** One kind of case, such as `Cipher`. */
export interface Kind {
  /** In the form that `Stanza.allow` takes. */
  readonly directives: readonly string[];
  readonly passes: readonly Pass[];
  /** OpenSSL's runner fails no case of this kind over "Unapproved", so its files cannot be held to that. */
  readonly ignoresApproval?: boolean;
  run(trial: Trial, stanza: Stanza): Promise<void>;
}

/** For the kinds whose input can come in pieces. */
export const everyPass: readonly Pass[] = ['whole', 'byte by byte', 'through dup()'];

/** What the cases of a file share. */
export interface Bench {
  readonly libctx: LibCtx;
  readonly query: string | undefined;
  readonly keys: KeyRing;
}

interface Ctx {
  settableParams(): readonly Param[];
  gettableParams(): readonly Param[];
  setParams(params: readonly Param[]): unknown;
  getParamsAsync(keys: readonly string[]): Promise<ParamValues>;
  dispose(): void;
}

/** One pass over one case. */
export class Trial implements Bench {
  readonly libctx: LibCtx;
  readonly query: string | undefined;
  readonly keys: KeyRing;
  readonly pass: Pass;
  /** What the last context said of its operation in "fips-indicator", if it has that. */
  approved: boolean | undefined;
  readonly #owned: { dispose(): void }[] = [];

  constructor({ libctx, query, keys }: Bench, pass: Pass) {
    this.libctx = libctx;
    this.query = query;
    this.keys = keys;
    this.pass = pass;
  }

  /** The algorithm that the case is about. If it is not offered, the case is skipped. */
  fetch<Functions, M>(kind: MethodClass<Functions, M>, name: string): Promise<M> {
    return this.libctx.fetchAsync(kind, name, this.query);
  }

  /** Runs a step, whose refusal goes by the given names in `Result`. */
  async stage<T>(results: string | readonly string[], step: () => T | Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      throw new StageError([results].flat(), describeError(error), error);
    }
  }

  /** A stage that makes a context. An async provider reports a failure only at the next call that is awaited. */
  open<C extends Ctx>(results: string | readonly string[], make: () => C | Promise<C>): Promise<C> {
    return this.stage(results, async () => {
      const ctx = this.own(await make());
      await ctx.getParamsAsync([]);
      return ctx;
    });
  }

  /** A stage that sets options together. */
  async control(results: string | readonly string[], ctx: Ctx, options: readonly string[]): Promise<void> {
    await this.stage(results, () => {
      ctx.setParams(paramsFromText(ctx.settableParams(), options));
      return ctx.getParamsAsync([]);
    });
  }

  /** Disposes of something when the pass ends. */
  own<T extends { dispose(): void }>(resource: T): T {
    this.#owned.push(resource);
    return resource;
  }

  /** In the `dup()` pass, a copy of a context. The original is wiped, so a copy that shares its state goes wrong. */
  fork<C extends { dup(): C; dispose(): void }>(ctx: C): C {
    if (this.pass !== 'through dup()') return ctx;
    try {
      const copy = this.own(ctx.dup());
      ctx.dispose();
      return copy;
    } catch (error) {
      if (isProvenderError(error, 'ERR_UNSUPPORTED')) return ctx;
      throw error;
    }
  }

  /** Input, cut up as this pass wants it. */
  pieces(bytes: Uint8Array): Uint8Array[] {
    if (this.pass === 'whole' || bytes.length === 0) return [bytes];
    const half = bytes.length >> 1;
    return this.pass === 'byte by byte' ? byteByByte(bytes) : [bytes.subarray(0, half), bytes.subarray(half)];
  }

  /** Streams input into a context, forking it on the way, and gives the context that has had all of it. */
  async feed<C extends { dup(): C; dispose(): void; updateAsync(bytes: Uint8Array): Promise<unknown> }>(
    result: string,
    first: C,
    inputs: Iterable<Uint8Array>,
  ): Promise<C> {
    let ctx = first;
    let count = 0;
    await this.stage(result, async () => {
      for (const input of inputs) {
        for (const piece of count < 4096 ? this.pieces(input) : [input]) {
          await ctx.updateAsync(piece);
          if (count++ === 0) ctx = this.fork(ctx);
        }
      }
    });
    return ctx;
  }

  compare(result: string, got: Uint8Array, expected: Uint8Array): void {
    if (timingSafeEqual(got, expected)) return;
    const at = got.findIndex((byte, index) => byte !== expected[index]);
    const where = at >= 32 ? `; they differ from byte ${at}` : '';
    throw new StageError([result], `got ${showBytes(got)}, expected ${showBytes(expected)}${where}`);
  }

  /** Notes what a finished context says of its FIPS approval. */
  async readIndicator(ctx: Ctx): Promise<void> {
    if (!ctx.gettableParams().some(({ key }) => key === 'fips-indicator')) return;
    const { 'fips-indicator': approved } = await ctx.getParamsAsync(['fips-indicator']);
    if (approved !== undefined) this.approved = Number(approved) !== 0;
  }

  dispose(): void {
    for (const resource of this.#owned.reverse()) resource.dispose();
  }
}

/** Params for options that an algorithm must know. Not knowing one is never the failure that a case expects. */
export function knownParams(descriptors: readonly Param[], options: readonly string[]): Param[] {
  try {
    return paramsFromText(descriptors, options);
  } catch (error) {
    throw isProvenderError(error, 'ERR_PARAM_UNKNOWN') ? new Fault(describeError(error)) : error;
  }
}
