import { type Awaitable, assumeSync } from '../async/awaitable.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import type { Operation } from '../dispatch/operation.js';
import { type KdfFunctions, kdfOperation } from '../dispatch/symmetric.js';
import { requireLength } from '../errors/arguments.js';
import type { ParamsInput } from '../params/param.js';
import type { KdfName, KdfParams } from './names.js';
import { ctxParams, initOrDispose, OperationCtx, useAndDispose } from './operation-ctx.js';

/** A key derivation function: `EVP_KDF`. */
export class Kdf extends Method<KdfFunctions> {
  static readonly operation: Operation<KdfFunctions> = kdfOperation;

  /** `EVP_KDF_fetch`. */
  static fetch: (libctx: LibCtx, name: KdfName, query?: string) => Kdf = /* @__PURE__ */ fetchOf(Kdf);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: KdfName, query?: string) => Promise<Kdf> =
    /* @__PURE__ */ asyncFetchOf(Kdf);

  /** Derives `length` bytes: `EVP_KDF_derive`. */
  derive(length: number, params: ParamsInput<KdfParams>): Uint8Array {
    return useAndDispose(this.newCtx(), (ctx) => ctx.derive(length, params));
  }

  async deriveAsync(length: number, params: ParamsInput<KdfParams>): Promise<Uint8Array> {
    return useAndDispose(this.newCtx(), (ctx) => ctx.deriveAsync(length, params));
  }

  /** `EVP_KDF_CTX_new`. */
  newCtx(params?: ParamsInput<KdfParams>): KdfCtx {
    const { implementation } = this;
    const state = implementation.functions.newctx(implementation.provctx);
    return initOrDispose(new KdfCtx(implementation, state), (ctx) => params !== undefined && ctx.setParams(params));
  }
}

/** A KDF with params that add up over several calls: `EVP_KDF_CTX`. */
export class KdfCtx extends OperationCtx<KdfFunctions> {
  /** `EVP_KDF_derive`. */
  derive(length: number, params?: ParamsInput<KdfParams>): Uint8Array {
    return assumeSync(this.sync.#derive(length, params));
  }

  async deriveAsync(length: number, params?: ParamsInput<KdfParams>): Promise<Uint8Array> {
    return this.#derive(length, params);
  }

  /** Forgets all params: `EVP_KDF_CTX_reset`. */
  reset(): this {
    const { reset } = this.implementation.functions;
    if (!reset) throw this.implementation.unsupported('be reset');
    reset(this.state);
    return this;
  }

  /** An independent copy: `EVP_KDF_CTX_dup`. */
  dup(): KdfCtx {
    return new KdfCtx(this.implementation, this.copyState());
  }

  #derive(length: number, params: ParamsInput | undefined): Awaitable<Uint8Array> {
    const { implementation } = this;
    return implementation.functions.derive(
      this.state,
      requireLength(length, 'the length'),
      ctxParams(implementation, params),
    );
  }
}
