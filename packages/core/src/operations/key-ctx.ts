import type { KeyCtxFunctions } from '../dispatch/asymmetric.js';
import { ProvenderError } from '../errors/error.js';
import type { Implementation } from '../fetch/implementation.js';
import type { KeyHandle } from '../routing/key-handle.js';
import { OperationCtx } from './operation-ctx.js';

/** An operation on keys in progress: `EVP_PKEY_CTX`. It refuses to go on once one of its keys has been wiped. */
export class KeyCtx<Functions extends KeyCtxFunctions> extends OperationCtx<Functions> {
  readonly #keys: readonly KeyHandle[];

  /** @internal */
  constructor(implementation: Implementation<Functions>, state: unknown, keys: readonly KeyHandle[]) {
    super(implementation, state);
    this.#keys = keys;
  }

  /** @internal */
  protected get keys(): readonly KeyHandle[] {
    return this.#keys;
  }

  /** @internal */
  override get state(): unknown {
    for (const key of this.#keys) void key.keydata;
    return super.state;
  }
}

export function wrongPurpose(verb: string): ProvenderError {
  return new ProvenderError('ERR_BAD_STATE', `this context was not made to ${verb}.`);
}
