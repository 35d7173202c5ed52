import { type Awaitable, after, assumeSync } from '../async/awaitable.js';
import { concatBytes, copyBytes, requireBytes } from '../bytes/bytes.js';
import type { Implementation } from '../context/implementation.js';
import type { SignatureFunctions } from '../dispatch/asymmetric.js';
import type { KeyHandle } from '../keydata/key-handle.js';
import { KeyCtx, wrongPurpose } from './key-ctx.js';

/** What a signature context is for. The `-digest` purposes take a hash that the caller has computed. */
export type SignaturePurpose = 'sign' | 'verify' | 'sign-digest' | 'verify-digest' | 'verify-recover';

/** The functions of a table that serve one purpose. */
export interface SignatureCalls {
  update?: SignatureFunctions['digestSignUpdate'];
  signFinal?: SignatureFunctions['digestSignFinal'];
  sign?: SignatureFunctions['sign'];
  verifyFinal?: SignatureFunctions['digestVerifyFinal'];
  verify?: SignatureFunctions['verify'];
  recover?: SignatureFunctions['verifyRecover'];
}

/** One signing or verifying in progress: `EVP_MD_CTX` after `EVP_DigestSignInit`, or `EVP_PKEY_CTX`. */
export class SignatureCtx extends KeyCtx<SignatureFunctions> {
  readonly #calls: SignatureCalls;
  /** Input that waits for the end, where the provider takes it only whole. */
  #chunks: Uint8Array[] = [];
  #streamed = false;

  /** @internal */
  constructor(
    implementation: Implementation<SignatureFunctions>,
    state: unknown,
    keys: readonly KeyHandle[],
    calls: SignatureCalls,
  ) {
    super(implementation, state, keys);
    this.#calls = calls;
  }

  /** Adds to the message: `EVP_DigestSignUpdate`, `EVP_DigestVerifyUpdate`. */
  update(bytes: Uint8Array): this {
    this.sync.#update(bytes);
    return this;
  }

  async updateAsync(bytes: Uint8Array): Promise<this> {
    await this.#update(bytes);
    return this;
  }

  /** Signs what has been added, followed by `data`: `EVP_DigestSignFinal`, `EVP_DigestSign`, `EVP_PKEY_sign`. */
  sign(data?: Uint8Array): Uint8Array {
    return assumeSync(this.sync.#sign(data));
  }

  async signAsync(data?: Uint8Array): Promise<Uint8Array> {
    return this.checked(this.#sign(data));
  }

  /** Whether the signature is that of what has been added, followed by `data`: `EVP_DigestVerifyFinal`. */
  verify(signature: Uint8Array, data?: Uint8Array): boolean {
    return assumeSync(this.sync.#verify(signature, data));
  }

  async verifyAsync(signature: Uint8Array, data?: Uint8Array): Promise<boolean> {
    return this.checked(this.#verify(signature, data));
  }

  /** What was signed, or `ERR_SIGNATURE_INVALID`: `EVP_PKEY_verify_recover`. */
  recover(signature: Uint8Array): Uint8Array {
    return assumeSync(this.sync.#recover(signature));
  }

  async recoverAsync(signature: Uint8Array): Promise<Uint8Array> {
    return this.checked(this.#recover(signature));
  }

  /** An independent copy: `EVP_MD_CTX_dup`. */
  dup(): SignatureCtx {
    const copy = new SignatureCtx(this.implementation, this.copyState(), this.keys, this.#calls);
    copy.#chunks = [...this.#chunks];
    copy.#streamed = this.#streamed;
    return copy;
  }

  #update(bytes: Uint8Array): Awaitable<void> {
    const state = this.unfinished;
    requireBytes(bytes, 'the message');
    if (!this.#calls.update) return void this.#chunks.push(copyBytes(bytes));
    this.#streamed = true;
    return this.#calls.update(state, bytes);
  }

  #whole(data: Uint8Array | undefined): Uint8Array {
    const parts = data === undefined ? this.#chunks : [...this.#chunks, requireBytes(data, 'the message')];
    this.#chunks = [];
    return parts.length === 1 ? parts[0] : concatBytes(parts);
  }

  #sign(data: Uint8Array | undefined): Awaitable<Uint8Array> {
    const { sign, signFinal } = this.#calls;
    if (sign && !this.#streamed) return sign(this.finish(), this.#whole(data));
    if (!signFinal) throw wrongPurpose('sign');
    if (data !== undefined) this.#update(data);
    return signFinal(this.finish());
  }

  #verify(signature: Uint8Array, data: Uint8Array | undefined): Awaitable<boolean> {
    const { verify, verifyFinal } = this.#calls;
    requireBytes(signature, 'the signature');
    if (verify && !this.#streamed) return this.#verdict(verify(this.finish(), signature, this.#whole(data)));
    if (!verifyFinal) throw wrongPurpose('verify');
    if (data !== undefined) this.#update(data);
    return this.#verdict(verifyFinal(this.finish(), signature));
  }

  /** Only `true` accepts. A promise from a provider that did not declare `async=yes` must not pass for it. */
  #verdict(answer: Awaitable<boolean>): Awaitable<boolean> {
    return this.implementation.isAsync ? after(answer, (value) => value === true) : answer === true;
  }

  #recover(signature: Uint8Array): Awaitable<Uint8Array> {
    if (!this.#calls.recover) throw wrongPurpose('recover');
    return this.#calls.recover(this.finish(), requireBytes(signature, 'the signature'));
  }
}
