import { type Awaitable, isPromise } from '../async/awaitable.js';
import type { Implementation } from '../context/implementation.js';
import type { KeyCtxFunctions } from '../dispatch/asymmetric.js';
import { ProvenderError } from '../errors/error.js';
import type { KeyHandle } from '../keydata/key-handle.js';
import { OperationCtx } from './operation-ctx.js';

/** An operation on keys in progress: `EVP_PKEY_CTX`. It refuses to go on once one of its keys has been wiped. */
export class KeyCtx<Functions extends KeyCtxFunctions> extends OperationCtx<Functions> {
  readonly #keys: readonly KeyHandle[];
  readonly #revisions: readonly number[];

  /** @internal */
  constructor(implementation: Implementation<Functions>, state: unknown, keys: readonly KeyHandle[]) {
    super(implementation, state);
    this.#keys = keys;
    this.#revisions = keys.map((key) => key.revision);
  }

  /** @internal */
  protected get keys(): readonly KeyHandle[] {
    return this.#keys;
  }

  /** @internal */
  override get state(): unknown {
    this.#checkKeys();
    return super.state;
  }

  /** @internal A late answer counts only if the keys were not wiped while the provider worked. */
  protected async checked<T>(result: Awaitable<T>): Promise<T> {
    if (!isPromise(result)) return result;
    const value = await result;
    this.#checkKeys();
    return value;
  }

  #checkKeys(): void {
    this.#keys.forEach((key, index) => {
      void key.keydata;
      if (key.revision === this.#revisions[index]) return;
      throw new ProvenderError('ERR_BAD_STATE', 'the key has changed since this context was made: make a new one.');
    });
  }
}

export function wrongPurpose(verb: string): ProvenderError {
  return new ProvenderError('ERR_BAD_STATE', `this context was not made to ${verb}.`);
}
