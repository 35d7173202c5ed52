import { runAsync, runSync } from '../async/task.js';
import { checkedCopy, requireBytes } from '../bytes/bytes.js';
import type { Encapsulation } from '../dispatch/asymmetric.js';
import { type Router, route } from '../keydata/assign.js';
import type { HasKeyHandle, KeyHandle } from '../keydata/key-handle.js';
import { type AsymCipherParams, openAsymCipher } from '../operations/asym-cipher.js';
import { openKem } from '../operations/kem.js';
import { openKeyExchange } from '../operations/key-exchange.js';
import { useAndDispose } from '../operations/operation-ctx.js';
import { openSignature, type SignatureParams } from '../operations/signature.js';
import type { SignatureCtx, SignaturePurpose } from '../operations/signature-ctx.js';
import { copyParams } from '../params/copy.js';
import type { ParamsInput } from '../params/param.js';

/**
 * What can be done with a `Key`. Each call goes to the provider that holds the key if the query allows, and otherwise
 * to the best one that the key can be exported to. The query is by default the one that the key was made with,
 * less its `provider=NAME` where that provider lacks the operation.
 */
export class KeyOperations implements HasKeyHandle {
  readonly #handle: KeyHandle;

  /** @internal */
  constructor(handle: KeyHandle) {
    this.#handle = handle;
  }

  /** @internal */
  get handle(): KeyHandle {
    return this.#handle;
  }

  /** Its type's main name, such as `RSA`: `EVP_PKEY_get0_type_name`. */
  get type(): string {
    return this.#handle.manager.names[0];
  }

  /** Signs a message: `EVP_DigestSign`. */
  sign(message: Uint8Array, params?: SignatureParams, query?: string): Uint8Array {
    return useAndDispose(this.newSignatureCtx('sign', params, query), (ctx) =>
      ctx.sign(requireBytes(message, 'the message')),
    );
  }

  async signAsync(message: Uint8Array, params?: SignatureParams, query?: string): Promise<Uint8Array> {
    const kept = checkedCopy(message, 'the message');
    return useAndDispose(await this.newSignatureCtxAsync('sign', params, query), (ctx) => ctx.signAsync(kept));
  }

  /** Whether a signature is this key's, of this message: `EVP_DigestVerify`. */
  verify(message: Uint8Array, signature: Uint8Array, params?: SignatureParams, query?: string): boolean {
    requireBytes(message, 'the message');
    return useAndDispose(this.newSignatureCtx('verify', params, query), (ctx) => ctx.verify(signature, message));
  }

  async verifyAsync(
    message: Uint8Array,
    signature: Uint8Array,
    params?: SignatureParams,
    query?: string,
  ): Promise<boolean> {
    const kept = [checkedCopy(signature, 'the signature'), checkedCopy(message, 'the message')] as const;
    return useAndDispose(await this.newSignatureCtxAsync('verify', params, query), (ctx) => ctx.verifyAsync(...kept));
  }

  /** For streaming, and for signing a digest: `EVP_DigestSignInit_ex`, `EVP_PKEY_sign_init_ex` and their kin. */
  newSignatureCtx(purpose: SignaturePurpose, params?: SignatureParams, query?: string): SignatureCtx {
    return runSync(openSignature(this.#router(query, false), purpose, params));
  }

  newSignatureCtxAsync(purpose: SignaturePurpose, params?: SignatureParams, query?: string): Promise<SignatureCtx> {
    return runAsync(openSignature(this.#router(query, true), purpose, copyParams(params)));
  }

  /** `EVP_PKEY_encrypt`. */
  encrypt(plaintext: Uint8Array, params?: AsymCipherParams, query?: string): Uint8Array {
    return useAndDispose(runSync(openAsymCipher(this.#router(query, false), 'encrypt', params)), (ctx) =>
      ctx.encrypt(plaintext),
    );
  }

  async encryptAsync(plaintext: Uint8Array, params?: AsymCipherParams, query?: string): Promise<Uint8Array> {
    const kept = checkedCopy(plaintext, 'the data');
    return useAndDispose(
      await runAsync(openAsymCipher(this.#router(query, true), 'encrypt', copyParams(params))),
      (ctx) => ctx.encryptAsync(kept),
    );
  }

  /** `EVP_PKEY_decrypt`. */
  decrypt(ciphertext: Uint8Array, params?: AsymCipherParams, query?: string): Uint8Array {
    return useAndDispose(runSync(openAsymCipher(this.#router(query, false), 'decrypt', params)), (ctx) =>
      ctx.decrypt(ciphertext),
    );
  }

  async decryptAsync(ciphertext: Uint8Array, params?: AsymCipherParams, query?: string): Promise<Uint8Array> {
    const kept = checkedCopy(ciphertext, 'the data');
    return useAndDispose(
      await runAsync(openAsymCipher(this.#router(query, true), 'decrypt', copyParams(params))),
      (ctx) => ctx.decryptAsync(kept),
    );
  }

  /** The secret that this key shares with a peer's public key: `EVP_PKEY_derive`. */
  derive(peer: HasKeyHandle, params?: ParamsInput, query?: string): Uint8Array {
    return useAndDispose(runSync(openKeyExchange(this.#router(query, false), peer, params)), (ctx) => ctx.derive());
  }

  async deriveAsync(peer: HasKeyHandle, params?: ParamsInput, query?: string): Promise<Uint8Array> {
    return useAndDispose(await runAsync(openKeyExchange(this.#router(query, true), peer, copyParams(params))), (ctx) =>
      ctx.deriveAsync(),
    );
  }

  /** A fresh secret, and the ciphertext that carries it to this key's owner: `EVP_PKEY_encapsulate`. */
  encapsulate(params?: ParamsInput, query?: string): Encapsulation {
    return useAndDispose(runSync(openKem(this.#router(query, false), 'encapsulate', params)), (ctx) =>
      ctx.encapsulate(),
    );
  }

  async encapsulateAsync(params?: ParamsInput, query?: string): Promise<Encapsulation> {
    return useAndDispose(await runAsync(openKem(this.#router(query, true), 'encapsulate', copyParams(params))), (ctx) =>
      ctx.encapsulateAsync(),
    );
  }

  /** The secret in a ciphertext: `EVP_PKEY_decapsulate`. */
  decapsulate(ciphertext: Uint8Array, params?: ParamsInput, query?: string): Uint8Array {
    return useAndDispose(runSync(openKem(this.#router(query, false), 'decapsulate', params)), (ctx) =>
      ctx.decapsulate(ciphertext),
    );
  }

  async decapsulateAsync(ciphertext: Uint8Array, params?: ParamsInput, query?: string): Promise<Uint8Array> {
    const kept = checkedCopy(ciphertext, 'the ciphertext');
    return useAndDispose(await runAsync(openKem(this.#router(query, true), 'decapsulate', copyParams(params))), (ctx) =>
      ctx.decapsulateAsync(kept),
    );
  }

  #router(query: string | undefined, canWait: boolean): Router {
    return (use) => route(this.#handle, use, query, canWait);
  }
}
