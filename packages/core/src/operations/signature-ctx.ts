import { type Awaitable, after, assumeSync } from '../async/awaitable.js';
import { concatBytes, copyBytes, requireBytes } from '../bytes/bytes.js';
import type { Implementation } from '../context/implementation.js';
import type { SignatureFunctions } from '../dispatch/asymmetric.js';
import type { KeyHandle } from '../keydata/key-handle.js';
import { findParam, type Param, type ParamsInput } from '../params/param.js';
import { paramToText } from '../params/read.js';
import { Digest } from './digest.js';
import { KeyCtx, wrongPurpose } from './key-ctx.js';
import { ctxParams } from './operation-ctx.js';

/** What a signature context is for. The `-digest` purposes take a hash that the caller has computed. */
export type SignaturePurpose = 'sign' | 'verify' | 'sign-digest' | 'verify-digest' | 'verify-recover';

/** The functions of a table that serve one purpose. */
export interface SignatureCalls {
  init?: SignatureFunctions['signInit'];
  digestInit?: SignatureFunctions['digestSignInit'];
  /** The provider works only on digests, so core hashes the message. */
  needsDigest?: boolean;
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
  /** The message so far, if the provider takes it only whole. */
  #chunks: Uint8Array[] = [];
  #streamed = false;
  /** What core hashes the message with, if the provider works only on digests. */
  #digest: Digest | undefined;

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

  /** Changes params such as "pad-mode". One that comes too late to be honoured throws `ERR_BAD_STATE`. */
  override setParams(params: ParamsInput): this {
    const list = ctxParams(this.implementation, params);
    if (list.length > 0) void this.unfinished;
    const earlier = this.#digest;
    this.followDigest(list);
    try {
      return super.setParams(list);
    } catch (error) {
      this.#digest = earlier;
      throw error;
    }
  }

  /** @internal Keeps the digest that core hashes with equal to the one that the provider is told of. */
  followDigest(params: readonly Param[]): void {
    const named = this.#calls.needsDigest && findParam(params, 'digest');
    if (!named) return;
    const [name, query] = [paramToText(named), findParam(params, 'properties')];
    this.#digest = name ? Digest.fetch(this.keys[0].libctx, name, query && paramToText(query)) : undefined;
  }

  /** Adds to the message: `EVP_DigestSignUpdate`, `EVP_DigestVerifyUpdate`. */
  update(bytes: Uint8Array): this {
    this.sync.#update(bytes);
    return this;
  }

  /** The async form of `update`. It works with every provider. */
  async updateAsync(bytes: Uint8Array): Promise<this> {
    await this.#update(bytes);
    return this;
  }

  /** Signs what has been added, followed by `data`: `EVP_DigestSignFinal`, `EVP_DigestSign`, `EVP_PKEY_sign`. */
  sign(data?: Uint8Array): Uint8Array {
    return assumeSync(this.sync.#sign(data));
  }

  /** The async form of `sign`. It works with every provider. */
  async signAsync(data?: Uint8Array): Promise<Uint8Array> {
    return this.checked(this.#sign(data));
  }

  /**
   * Returns whether the signature is that of what has been added, followed by `data`: `EVP_DigestVerifyFinal`. The
   * signature comes first here, unlike in `key.verify`.
   */
  verify(signature: Uint8Array, data?: Uint8Array): boolean {
    return assumeSync(this.sync.#verify(signature, data));
  }

  /** The async form of `verify`. It works with every provider. */
  async verifyAsync(signature: Uint8Array, data?: Uint8Array): Promise<boolean> {
    return this.checked(this.#verify(signature, data));
  }

  /** Returns what was signed, or throws `ERR_SIGNATURE_INVALID`: `EVP_PKEY_verify_recover`. */
  recover(signature: Uint8Array): Uint8Array {
    return assumeSync(this.sync.#recover(signature));
  }

  /** The async form of `recover`. It works with every provider. */
  async recoverAsync(signature: Uint8Array): Promise<Uint8Array> {
    return this.checked(this.#recover(signature));
  }

  /** Returns an independent copy: `EVP_MD_CTX_dup`. */
  dup(): SignatureCtx {
    const copy = new SignatureCtx(this.implementation, this.copyState(), this.keys, this.#calls);
    copy.#chunks = [...this.#chunks];
    copy.#streamed = this.#streamed;
    copy.#digest = this.#digest;
    return copy;
  }

  #update(bytes: Uint8Array): Awaitable<void> {
    const state = this.unfinished;
    requireBytes(bytes, 'the message');
    if (this.#calls.recover) throw wrongPurpose('take a message');
    if (!this.#calls.update) return void this.#chunks.push(copyBytes(bytes));
    const result = this.#calls.update(state, bytes);
    this.#streamed = true;
    return result;
  }

  #whole(data: Uint8Array | undefined): Uint8Array {
    const parts = data === undefined ? this.#chunks : [...this.#chunks, data];
    this.#chunks = [];
    const message = parts.length === 1 ? parts[0] : concatBytes(parts);
    return this.#digest?.digest(message) ?? message;
  }

  #sign(data: Uint8Array | undefined): Awaitable<Uint8Array> {
    const { sign, signFinal } = this.#calls;
    if (data !== undefined) requireBytes(data, 'the message');
    if (sign && !this.#streamed) return sign(this.finish(), this.#whole(data));
    if (!signFinal) throw wrongPurpose('sign');
    if (data !== undefined) this.#update(data);
    return signFinal(this.finish());
  }

  #verify(signature: Uint8Array, data: Uint8Array | undefined): Awaitable<boolean> {
    const { verify, verifyFinal } = this.#calls;
    requireBytes(signature, 'the signature');
    if (data !== undefined) requireBytes(data, 'the message');
    if (verify && !this.#streamed) return this.#isTrue(verify(this.finish(), signature, this.#whole(data)));
    if (!verifyFinal) throw wrongPurpose('verify');
    if (data !== undefined) this.#update(data);
    return this.#isTrue(verifyFinal(this.finish(), signature));
  }

  /** Only `true` accepts. A promise from a provider that did not declare `async=yes` must not pass for it. */
  #isTrue(answer: Awaitable<boolean>): Awaitable<boolean> {
    return this.implementation.isAsync ? after(answer, (value) => value === true) : answer === true;
  }

  #recover(signature: Uint8Array): Awaitable<Uint8Array> {
    if (!this.#calls.recover) throw wrongPurpose('recover');
    requireBytes(signature, 'the signature');
    return this.#calls.recover(this.finish(), signature);
  }
}
