import { type Awaitable, assumeSync } from '../async/awaitable.js';
import { runAsync, runSync, type Task } from '../async/task.js';
import { checkedCopy, requireBytes } from '../bytes/bytes.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import { type AsymCipherFunctions, asymCipherOperation } from '../dispatch/asymmetric.js';
import type { Operation } from '../dispatch/operation.js';
import { wrongArgument } from '../errors/arguments.js';
import { type Router, routerTo } from '../keydata/assign.js';
import type { HasKeyHandle } from '../keydata/key-handle.js';
import { copyParams } from '../params/copy.js';
import type { ParamsInput } from '../params/param.js';
import { KeyCtx, wrongPurpose } from './key-ctx.js';
import type { PaddingParams } from './names.js';
import { ctxParams, initOrDispose, useAndDispose } from './operation-ctx.js';

/** The params of an asymmetric cipher. */
export type AsymCipherParams = ParamsInput<PaddingParams & { readonly 'oaep-label'?: Uint8Array }>;

type Purpose = 'encrypt' | 'decrypt';

export function* openAsymCipher(router: Router, purpose: Purpose, input: ParamsInput | undefined): Task<AsymCipherCtx> {
  if (purpose !== 'encrypt' && purpose !== 'decrypt')
    throw wrongArgument('the purpose', '"encrypt" or "decrypt"', purpose);
  const { implementation, keydata, handle } = yield* router({
    operation: asymCipherOperation,
    verb: purpose,
    isPrivate: purpose === 'decrypt',
    isOffered: (table) => table[purpose],
  });
  const { functions, provctx } = implementation;
  const params = ctxParams(implementation, input);
  const ctx = new AsymCipherCtx(implementation, functions.newctx(provctx), [handle]);
  ctx.purpose = purpose;
  return initOrDispose(ctx, ({ state }) => functions[`${purpose}Init`]?.(state, keydata, params));
}

/** Public-key encryption, such as `RSA`: `EVP_ASYM_CIPHER`. `key.encrypt` fetches one by itself. */
export class AsymCipher extends Method<AsymCipherFunctions> {
  static readonly operation: Operation<AsymCipherFunctions> = asymCipherOperation;

  /** `EVP_ASYM_CIPHER_fetch`. */
  static fetch: (libctx: LibCtx, name: string, query?: string) => AsymCipher = /* @__PURE__ */ fetchOf(AsymCipher);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: string, query?: string) => Promise<AsymCipher> =
    /* @__PURE__ */ asyncFetchOf(AsymCipher);

  /** `EVP_PKEY_encrypt`. */
  encrypt(key: HasKeyHandle, plaintext: Uint8Array, params?: AsymCipherParams): Uint8Array {
    return useAndDispose(this.newCtx('encrypt', key, params), (ctx) => ctx.encrypt(plaintext));
  }

  async encryptAsync(key: HasKeyHandle, plaintext: Uint8Array, params?: AsymCipherParams): Promise<Uint8Array> {
    const kept = checkedCopy(plaintext, 'the data');
    return useAndDispose(await this.newCtxAsync('encrypt', key, params), (ctx) => ctx.encryptAsync(kept));
  }

  /** `EVP_PKEY_decrypt`. */
  decrypt(key: HasKeyHandle, ciphertext: Uint8Array, params?: AsymCipherParams): Uint8Array {
    return useAndDispose(this.newCtx('decrypt', key, params), (ctx) => ctx.decrypt(ciphertext));
  }

  async decryptAsync(key: HasKeyHandle, ciphertext: Uint8Array, params?: AsymCipherParams): Promise<Uint8Array> {
    const kept = checkedCopy(ciphertext, 'the data');
    return useAndDispose(await this.newCtxAsync('decrypt', key, params), (ctx) => ctx.decryptAsync(kept));
  }

  /** `EVP_PKEY_encrypt_init_ex` or `EVP_PKEY_decrypt_init_ex`. */
  newCtx(purpose: Purpose, key: HasKeyHandle, params?: AsymCipherParams): AsymCipherCtx {
    return runSync(openAsymCipher(routerTo(this.implementation, key, false), purpose, params));
  }

  async newCtxAsync(purpose: Purpose, key: HasKeyHandle, params?: AsymCipherParams): Promise<AsymCipherCtx> {
    return runAsync(openAsymCipher(routerTo(this.implementation, key, true), purpose, copyParams(params)));
  }
}

/** A key and params, ready for any number of messages: `EVP_PKEY_CTX`. */
export class AsymCipherCtx extends KeyCtx<AsymCipherFunctions> {
  /** @internal */
  purpose: Purpose | undefined;

  /** `EVP_PKEY_encrypt`. */
  encrypt(plaintext: Uint8Array): Uint8Array {
    return assumeSync(this.sync.#run('encrypt', plaintext));
  }

  async encryptAsync(plaintext: Uint8Array): Promise<Uint8Array> {
    return this.checked(this.#run('encrypt', plaintext));
  }

  /** `EVP_PKEY_decrypt`. */
  decrypt(ciphertext: Uint8Array): Uint8Array {
    return assumeSync(this.sync.#run('decrypt', ciphertext));
  }

  async decryptAsync(ciphertext: Uint8Array): Promise<Uint8Array> {
    return this.checked(this.#run('decrypt', ciphertext));
  }

  #run(purpose: Purpose, bytes: Uint8Array): Awaitable<Uint8Array> {
    const run = this.implementation.functions[purpose];
    if (!run || purpose !== this.purpose) throw wrongPurpose(purpose);
    return run(this.state, requireBytes(bytes, 'the data'));
  }
}
