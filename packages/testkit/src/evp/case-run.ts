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
import { CaseFailure, StageError } from './outcome.js';
import type { Stanza } from './stanza.js';

/** How input reaches the algorithm. */
export type Pass = 'whole' | 'byte by byte' | 'through dup()';

/** One kind of case, such as `Cipher`. */
export interface CaseKind {
  /** The directives that it may have, in the form that `Stanza.allow` takes. */
  readonly directives: readonly string[];
  readonly passes: readonly Pass[];
  /**
   * Whether "Unapproved" is left unchecked. OpenSSL's runner does not check it for this kind, so its files may have it
   * wrong.
   */
  readonly ignoresApproval?: boolean;
  run(caseRun: CaseRun, stanza: Stanza): Promise<void>;
}

/** The passes for the kinds whose input can be split over several updates. */
export const everyPass: readonly Pass[] = ['whole', 'byte by byte', 'through dup()'];

/** What the cases of a file share. */
export interface FileContext {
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
export class CaseRun implements FileContext {
  readonly libctx: LibCtx;
  readonly query: string | undefined;
  readonly keys: KeyRing;
  readonly pass: Pass;
  /** The "fips-indicator" param of the last context, if it has one. */
  approved: boolean | undefined;
  readonly #owned: { dispose(): void }[] = [];

  constructor({ libctx, query, keys }: FileContext, pass: Pass) {
    this.libctx = libctx;
    this.query = query;
    this.keys = keys;
    this.pass = pass;
  }

  /** Fetches the algorithm that the case tests. If no provider offers it, the case is skipped. */
  fetch<Functions, M>(kind: MethodClass<Functions, M>, name: string): Promise<M> {
    return this.libctx.fetchAsync(kind, name, this.query);
  }

  /** Runs one stage of a case. A refusal becomes a `StageError` with the given `Result` names. */
  async stage<T>(results: string | readonly string[], call: () => T | Promise<T>): Promise<T> {
    try {
      return await call();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      throw new StageError([results].flat(), describeError(error), error);
    }
  }

  /**
   * Runs a stage that makes a context. It awaits one more call, since an async provider reports a failure only then.
   */
  open<C extends Ctx>(results: string | readonly string[], make: () => C | Promise<C>): Promise<C> {
    return this.stage(results, async () => {
      const ctx = this.own(await make());
      await ctx.getParamsAsync([]);
      return ctx;
    });
  }

  /** Runs a stage that sets several options in one call. */
  async control(results: string | readonly string[], ctx: Ctx, options: readonly string[]): Promise<void> {
    await this.stage(results, () => {
      ctx.setParams(paramsFromText(ctx.settableParams(), options));
      return ctx.getParamsAsync([]);
    });
  }

  /** Returns a resource, and disposes of it when the pass ends. */
  own<T extends { dispose(): void }>(resource: T): T {
    this.#owned.push(resource);
    return resource;
  }

  /**
   * In the `dup()` pass, returns a copy of a context. The original is disposed of, to expose a copy that shares its
   * state.
   */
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

  /** Splits input into the updates of this pass. */
  pieces(bytes: Uint8Array): Uint8Array[] {
    if (this.pass === 'whole' || bytes.length === 0) return [bytes];
    const half = bytes.length >> 1;
    return this.pass === 'byte by byte' ? byteByByte(bytes) : [bytes.subarray(0, half), bytes.subarray(half)];
  }

  /** Streams input into a context, forking it on the way, and returns the context that has received all of it. */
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

  /** Records whether a finished context reports its operation as FIPS-approved. */
  async readIndicator(ctx: Ctx): Promise<void> {
    if (!ctx.gettableParams().some(({ key }) => key === 'fips-indicator')) return;
    const { 'fips-indicator': approved } = await ctx.getParamsAsync(['fips-indicator']);
    if (approved !== undefined) this.approved = Number(approved) !== 0;
  }

  dispose(): void {
    for (const resource of this.#owned.reverse()) resource.dispose();
  }
}

/** Parses options that the algorithm must know. An unknown one fails the case, even if the case expects a failure. */
export function knownParams(descriptors: readonly Param[], options: readonly string[]): Param[] {
  try {
    return paramsFromText(descriptors, options);
  } catch (error) {
    throw isProvenderError(error, 'ERR_PARAM_UNKNOWN') ? new CaseFailure(describeError(error)) : error;
  }
}
