import { type Awaitable, after, assumeSync, detach } from '../async/awaitable.js';
import type { Implementation } from '../context/implementation.js';
import { gettableCtxParams, settableCtxParams } from '../context/method.js';
import type { CtxFunctions } from '../dispatch/operation.js';
import { disposedError } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { type Param, type ParamsInput, type ParamValues, paramValues } from '../params/param.js';
import { noParams, requestFor, resolveParams } from '../params/resolve.js';
import type { Provider } from '../provider/provider.js';

/** Checks params against what an implementation's contexts take. */
export function ctxParams(implementation: Implementation, params: ParamsInput | undefined): readonly Param[] {
  if (params === undefined) return noParams;
  return resolveParams(params, implementation.memo(settableCtxParams), implementation.subject);
}

/** Starts a new context, and frees it if that throws. */
export function initOrDispose<Ctx extends { dispose(): void }>(ctx: Ctx, start: (ctx: Ctx) => unknown): Ctx {
  try {
    start(ctx);
    return ctx;
  } catch (error) {
    ctx.dispose();
    throw error;
  }
}

/** Uses a context once and frees it. An async implementation's queue holds the freeing back until the use is over. */
export function useAndDispose<Ctx extends { dispose(): void }, T>(ctx: Ctx, use: (ctx: Ctx) => T): T {
  try {
    return use(ctx);
  } finally {
    ctx.dispose();
  }
}

/** An operation in progress: what `EVP_MD_CTX`, `EVP_CIPHER_CTX` and their kin have in common. */
export class OperationCtx<Functions extends CtxFunctions> implements Disposable {
  readonly #implementation: Implementation<Functions>;
  #state: unknown;
  #phase: 'open' | 'finished' | 'disposed' = 'open';

  /** @internal */
  constructor(implementation: Implementation<Functions>, state: unknown) {
    this.#implementation = implementation;
    this.#state = state;
  }

  /** The provider that does the work. */
  get provider(): Provider {
    return this.#implementation.provider;
  }

  /** `EVP_MD_CTX_settable_params`. */
  settableParams(): readonly Param[] {
    return this.#implementation.memo(settableCtxParams);
  }

  /** `EVP_MD_CTX_gettable_params`. */
  gettableParams(): readonly Param[] {
    return this.#implementation.memo(gettableCtxParams);
  }

  /** `EVP_MD_CTX_set_params`. An async implementation reports a failure at the next call that is awaited. */
  setParams(params: ParamsInput): this {
    this.implementation.functions.setCtxParams?.(this.state, ctxParams(this.#implementation, params));
    return this;
  }

  /** The given keys, or everything that it can answer now: `EVP_MD_CTX_get_params`. */
  getParams(keys?: readonly string[]): ParamValues {
    return assumeSync(this.sync.#ask(keys));
  }

  async getParamsAsync(keys?: readonly string[]): Promise<ParamValues> {
    return this.#ask(keys);
  }

  /** Wipes and frees the provider's state: `EVP_MD_CTX_free`. */
  dispose(): void {
    if (this.#phase === 'disposed') return;
    const state = this.#state;
    this.#phase = 'disposed';
    this.#state = undefined;
    detach(this.#implementation.functions.freectx(state));
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal */
  get implementation(): Implementation<Functions> {
    return this.#implementation;
  }

  /** @internal The provider's context. */
  get state(): unknown {
    if (this.#phase === 'disposed') throw disposedError('context');
    return this.#state;
  }

  /** @internal The provider's context, for a call that cannot follow the last one. */
  protected get unfinished(): unknown {
    if (this.#phase !== 'finished') return this.state;
    throw new ProvenderError(
      'ERR_BAD_STATE',
      `this context of ${this.#implementation.subject} has finished: make a new one.`,
    );
  }

  /** @internal This, for a call that cannot wait. */
  protected get sync(): this {
    this.#implementation.requireSync();
    return this;
  }

  /** @internal The provider's context, for the last call. */
  protected finish(): unknown {
    const state = this.unfinished;
    this.#phase = 'finished';
    return state;
  }

  /** @internal The provider's context, for a call that starts it anew. */
  protected reopen(): unknown {
    const { state } = this;
    this.#phase = 'open';
    return state;
  }

  /** @internal */
  protected copyState(): unknown {
    const { dupctx } = this.#implementation.functions;
    if (!dupctx) throw this.#implementation.unsupported('duplicate a context');
    return dupctx(this.unfinished);
  }

  #ask(keys: readonly string[] | undefined): Awaitable<ParamValues> {
    const request = requestFor(keys, this.gettableParams(), this.#implementation.subject);
    return after(this.#implementation.functions.getCtxParams?.(this.state, request), () => paramValues(request));
  }
}
