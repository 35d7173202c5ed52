import { type Awaitable, assumeSync } from '../async/awaitable.js';
import { runAsync, runSync, type Task } from '../async/task.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import { type KeyExchangeFunctions, keyExchangeOperation } from '../dispatch/asymmetric.js';
import type { Operation } from '../dispatch/operation.js';
import { requireLength } from '../errors/arguments.js';
import { type KeyUse, type Router, routeOther, routerTo } from '../keydata/assign.js';
import type { HasKeyHandle } from '../keydata/key-handle.js';
import { copyParams } from '../params/copy.js';
import type { ParamsInput } from '../params/param.js';
import { KeyCtx } from './key-ctx.js';
import { ctxParams, initOrDispose, useAndDispose } from './operation-ctx.js';

const deriving: KeyUse<KeyExchangeFunctions> = {
  operation: keyExchangeOperation,
  verb: 'derive a secret',
  isPrivate: true,
  isOffered: () => true,
};

/** How to take a peer's key. */
export interface PeerOptions {
  /** `false` lets the provider leave out its check of the key, which can reveal bits of yours to whoever made it. */
  readonly validatePeer?: boolean;
}

export function* openKeyExchange(
  router: Router,
  peer: HasKeyHandle | undefined,
  input: ParamsInput | undefined,
  options?: PeerOptions,
): Task<KeyExchangeCtx> {
  const routed = yield* router(deriving);
  const { implementation, keydata, handle } = routed;
  const { functions, provctx } = implementation;
  if (peer !== undefined && !functions.setPeer) throw implementation.unsupported("take a peer's key");
  const peerKeydata = peer === undefined ? peer : yield* routeOther(routed, peer, { ...deriving, isPrivate: false });
  const params = ctxParams(implementation, input);
  const keys = peer ? [handle, peer.handle] : [handle];
  return initOrDispose(new KeyExchangeCtx(implementation, functions.newctx(provctx), keys), ({ state }) => {
    functions.init(state, keydata, params);
    if (peer) functions.setPeer?.(state, peerKeydata, options?.validatePeer !== false);
  });
}

/** A key agreement, such as `ECDH`: `EVP_KEYEXCH`. `key.derive` fetches one by itself. */
export class KeyExchange extends Method<KeyExchangeFunctions> {
  static readonly operation: Operation<KeyExchangeFunctions> = keyExchangeOperation;

  /** `EVP_KEYEXCH_fetch`. */
  static fetch: (libctx: LibCtx, name: string, query?: string) => KeyExchange = /* @__PURE__ */ fetchOf(KeyExchange);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: string, query?: string) => Promise<KeyExchange> =
    /* @__PURE__ */ asyncFetchOf(KeyExchange);

  /** The secret that a private key shares with a peer's public key: `EVP_PKEY_derive`. */
  derive(key: HasKeyHandle, peer: HasKeyHandle, params?: ParamsInput): Uint8Array {
    return useAndDispose(this.newCtx(key, peer, params), (ctx) => ctx.derive());
  }

  async deriveAsync(key: HasKeyHandle, peer: HasKeyHandle, params?: ParamsInput): Promise<Uint8Array> {
    return useAndDispose(await this.newCtxAsync(key, peer, params), (ctx) => ctx.deriveAsync());
  }

  /** `EVP_PKEY_derive_init_ex` and `EVP_PKEY_derive_set_peer_ex`. KDFs that pose as key exchanges have no peer. */
  newCtx(
    key: HasKeyHandle,
    peer: HasKeyHandle | undefined,
    params?: ParamsInput,
    options?: PeerOptions,
  ): KeyExchangeCtx {
    return runSync(openKeyExchange(routerTo(this.implementation, key, false), peer, params, options));
  }

  async newCtxAsync(
    key: HasKeyHandle,
    peer: HasKeyHandle | undefined,
    params?: ParamsInput,
    options?: PeerOptions,
  ): Promise<KeyExchangeCtx> {
    return runAsync(
      openKeyExchange(routerTo(this.implementation, key, true), peer, copyParams(params), { ...options }),
    );
  }
}

/** A key agreement with its keys in place: `EVP_PKEY_CTX`. */
export class KeyExchangeCtx extends KeyCtx<KeyExchangeFunctions> {
  /** `EVP_PKEY_derive`. `length` matters only where the secret has no length of its own. */
  derive(length?: number): Uint8Array {
    return assumeSync(this.sync.#derive(length));
  }

  async deriveAsync(length?: number): Promise<Uint8Array> {
    return this.checked(this.#derive(length));
  }

  #derive(length: number | undefined): Awaitable<Uint8Array> {
    return this.implementation.functions.derive(
      this.state,
      length === undefined ? length : requireLength(length, 'the length'),
    );
  }
}
