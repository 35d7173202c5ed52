import { type StoreFunctions, storeOperation } from '../chain/functions.js';
import type { LibCtx } from '../context/libctx.js';
import type { Operation } from '../dispatch/operation.js';
import { requireLibCtx } from '../errors/arguments.js';
import { Method } from '../fetch/method.js';

/** What opens the URIs of one scheme: `OSSL_STORE_LOADER`. `Store.open` fetches one by itself. */
export class StoreLoader extends Method<StoreFunctions> {
  static readonly operation: Operation<StoreFunctions> = storeOperation;

  /** `OSSL_STORE_LOADER_fetch`. */
  static fetch(libctx: LibCtx, scheme: string, query?: string): StoreLoader {
    return requireLibCtx(libctx).fetch(StoreLoader, scheme, query);
  }

  /** `fetch` for async calls. */
  static async fetchAsync(libctx: LibCtx, scheme: string, query?: string): Promise<StoreLoader> {
    return requireLibCtx(libctx).fetchAsync(StoreLoader, scheme, query);
  }
}
