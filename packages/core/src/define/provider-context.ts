import type { LibCtx } from '../context/libctx.js';
import type { MethodClass } from '../context/method.js';
import type { CoreFunctions } from '../context/upcalls.js';
import { CoreIds } from '../dispatch/ids.js';
import { type DispatchTable, readTable } from '../dispatch/table.js';
import type { ProvenderError } from '../errors/error.js';
import { type ParamValues, paramValues } from '../params/param.js';

/** One loaded provider, as its own algorithms see it. It is the `provctx` of providers made by `defineProvider`. */
export class ProviderContext<State = unknown> {
  readonly #handle: unknown;
  readonly #core: CoreFunctions;
  #libctx: LibCtx;
  #siblings: LibCtx | undefined;
  #state: State | undefined;

  /** @internal */
  constructor(handle: unknown, coreDispatch: DispatchTable) {
    this.#handle = handle;
    this.#core = readTable<CoreFunctions>(CoreIds, coreDispatch);
    this.#libctx = this.#core.getLibctx(handle);
  }

  /**
   * The provider's handle: the first argument of upcalls, and what `libctx.newChild` takes to leave this provider out.
   */
  get handle(): unknown {
    return this.#handle;
  }

  /** The upcalls, by name. */
  get core(): CoreFunctions {
    return this.#core;
  }

  /** The context from which the provider's algorithms fetch what they build on. `setup` may replace it. */
  get libctx(): LibCtx {
    return this.#libctx;
  }

  set libctx(libctx: LibCtx) {
    this.#libctx = libctx;
  }

  /**
   * A child context with every provider but this one, for an algorithm that forwards calls. It has no default
   * properties, because the query that reaches `forQuery` has them merged in already.
   */
  get siblings(): LibCtx {
    this.#siblings ??= this.#core.getLibctx(this.#handle).newChild(this.#handle).setDefaultProperties('');
    return this.#siblings;
  }

  /** What `setup` returned. */
  get state(): State {
    return this.#state as State;
  }

  set state(state: State) {
    this.#state = state;
  }

  /**
   * The provider's settings from `load` or from its section of a config, nested names dotted, and the params that core
   * adds. List the names that you read in the provider's `settings`, so that a misspelt one draws a warning.
   */
  get config(): ParamValues {
    const request = this.#core.gettableParams(this.#handle).map((descriptor) => ({ ...descriptor }));
    this.#core.getParams(this.#handle, request);
    return paramValues(request);
  }

  /** Fetches an algorithm to build on. With no query, this provider's own comes first if the defaults allow it. */
  fetch<Functions, M>(kind: MethodClass<Functions, M>, name: string, query?: string): M {
    const own = query
      ? undefined
      : this.#libctx.candidates(kind, name).find(({ provctx, isAsync }) => provctx === this && !isAsync);
    return own ? new kind(own) : this.#libctx.fetch(kind, name, query);
  }

  /** Returns the error for one of the `reasons` that the provider declared. The caller throws it. */
  error(reason: number, detail?: string): ProvenderError {
    return this.#core.vsetError(this.#handle, reason, detail);
  }
}
