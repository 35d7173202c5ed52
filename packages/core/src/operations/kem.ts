import { type Awaitable, assumeSync } from '../async/awaitable.js';
import { runAsync, runSync, type Task } from '../async/task.js';
import { checkedCopy, requireBytes } from '../bytes/bytes.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import { type Encapsulation, type KemFunctions, kemOperation } from '../dispatch/asymmetric.js';
import type { Operation } from '../dispatch/operation.js';
import { wrongArgument } from '../errors/arguments.js';
import { type Router, routeOther, routerTo } from '../keydata/assign.js';
import type { HasKeyHandle } from '../keydata/key-handle.js';
import { copyParams } from '../params/copy.js';
import type { ParamsInput } from '../params/param.js';
import { KeyCtx, wrongPurpose } from './key-ctx.js';
import { ctxParams, initOrDispose, useAndDispose } from './operation-ctx.js';

type Purpose = 'encapsulate' | 'decapsulate';

export function* openKem(
  router: Router,
  purpose: Purpose,
  input: ParamsInput | undefined,
  sender?: HasKeyHandle,
): Task<KemCtx> {
  if (purpose !== 'encapsulate' && purpose !== 'decapsulate') {
    throw wrongArgument('the purpose', '"encapsulate" or "decapsulate"', purpose);
  }
  const isPrivate = purpose === 'decapsulate';
  const routed = yield* router({
    operation: kemOperation,
    verb: purpose,
    isPrivate,
    isOffered: (table) => table[purpose],
  });
  const { implementation, keydata, handle } = routed;
  const { functions, provctx } = implementation;
  const authInit = isPrivate ? functions.authDecapsulateInit : functions.authEncapsulateInit;
  if (sender && !authInit) throw implementation.unsupported('authenticate a sender');
  const senderKeydata = sender && (yield* routeOther(routed, sender, { verb: purpose, isPrivate: !isPrivate }));
  const params = ctxParams(implementation, input);
  const ctx = new KemCtx(implementation, functions.newctx(provctx), sender ? [handle, sender.handle] : [handle]);
  ctx.purpose = purpose;
  return initOrDispose(ctx, ({ state }) =>
    sender ? authInit?.(state, keydata, senderKeydata, params) : functions[`${purpose}Init`]?.(state, keydata, params),
  );
}

/** A key encapsulation mechanism, such as `ML-KEM-768`: `EVP_KEM`. `key.encapsulate` fetches one by itself. */
export class Kem extends Method<KemFunctions> {
  static readonly operation: Operation<KemFunctions> = kemOperation;

  /** `EVP_KEM_fetch`. */
  static fetch: (libctx: LibCtx, name: string, query?: string) => Kem = /* @__PURE__ */ fetchOf(Kem);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: string, query?: string) => Promise<Kem> = /* @__PURE__ */ asyncFetchOf(Kem);

  /** `EVP_PKEY_encapsulate`. */
  encapsulate(key: HasKeyHandle, params?: ParamsInput): Encapsulation {
    return useAndDispose(this.newCtx('encapsulate', key, params), (ctx) => ctx.encapsulate());
  }

  async encapsulateAsync(key: HasKeyHandle, params?: ParamsInput): Promise<Encapsulation> {
    return useAndDispose(await this.newCtxAsync('encapsulate', key, params), (ctx) => ctx.encapsulateAsync());
  }

  /** `EVP_PKEY_decapsulate`. */
  decapsulate(key: HasKeyHandle, ciphertext: Uint8Array, params?: ParamsInput): Uint8Array {
    return useAndDispose(this.newCtx('decapsulate', key, params), (ctx) => ctx.decapsulate(ciphertext));
  }

  async decapsulateAsync(key: HasKeyHandle, ciphertext: Uint8Array, params?: ParamsInput): Promise<Uint8Array> {
    const kept = checkedCopy(ciphertext, 'the ciphertext');
    return useAndDispose(await this.newCtxAsync('decapsulate', key, params), (ctx) => ctx.decapsulateAsync(kept));
  }

  /** `EVP_PKEY_encapsulate_init` and its kin; with the sender's key, `EVP_PKEY_auth_encapsulate_init`. */
  newCtx(purpose: Purpose, key: HasKeyHandle, params?: ParamsInput, sender?: HasKeyHandle): KemCtx {
    return runSync(openKem(routerTo(this.implementation, key, false), purpose, params, sender));
  }

  async newCtxAsync(purpose: Purpose, key: HasKeyHandle, params?: ParamsInput, sender?: HasKeyHandle): Promise<KemCtx> {
    return runAsync(openKem(routerTo(this.implementation, key, true), purpose, copyParams(params), sender));
  }
}

/** A KEM with its key in place: `EVP_PKEY_CTX`. */
export class KemCtx extends KeyCtx<KemFunctions> {
  /** @internal */
  purpose: Purpose | undefined;

  /** `EVP_PKEY_encapsulate`. */
  encapsulate(): Encapsulation {
    return assumeSync(this.sync.#encapsulate());
  }

  async encapsulateAsync(): Promise<Encapsulation> {
    return this.checked(this.#encapsulate());
  }

  /** `EVP_PKEY_decapsulate`. */
  decapsulate(ciphertext: Uint8Array): Uint8Array {
    return assumeSync(this.sync.#decapsulate(ciphertext));
  }

  async decapsulateAsync(ciphertext: Uint8Array): Promise<Uint8Array> {
    return this.checked(this.#decapsulate(ciphertext));
  }

  #encapsulate(): Awaitable<Encapsulation> {
    const { encapsulate } = this.implementation.functions;
    if (!encapsulate || this.purpose !== 'encapsulate') throw wrongPurpose('encapsulate');
    return encapsulate(this.state);
  }

  #decapsulate(ciphertext: Uint8Array): Awaitable<Uint8Array> {
    const { decapsulate } = this.implementation.functions;
    if (!decapsulate || this.purpose !== 'decapsulate') throw wrongPurpose('decapsulate');
    return decapsulate(this.state, requireBytes(ciphertext, 'the ciphertext'));
  }
}
