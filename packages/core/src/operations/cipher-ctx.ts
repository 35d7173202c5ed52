import { type Awaitable, after, assumeSync } from '../async/awaitable.js';
import { isBytes, requireBytes } from '../bytes/bytes.js';
import type { CipherFunctions } from '../dispatch/symmetric.js';
import { makeParam, type Param, ParamType } from '../params/param.js';
import { OperationCtx } from './operation-ctx.js';

/**
 * An encryption or decryption in progress: `EVP_CIPHER_CTX`. What an AEAD's `update` decrypts is not authentic until
 * `final` has returned.
 */
export class CipherCtx extends OperationCtx<CipherFunctions> {
  /** Adds associated data, before the message: `EVP_CipherUpdate` with no output. */
  updateAad(bytes: Uint8Array): this {
    this.sync.feed(bytes, true);
    return this;
  }

  async updateAadAsync(bytes: Uint8Array): Promise<this> {
    await this.feed(bytes, true);
    return this;
  }

  /** As much output as the mode can give so far: `EVP_CipherUpdate`. */
  update(bytes: Uint8Array): Uint8Array {
    return assumeSync(this.sync.feed(bytes, false));
  }

  async updateAsync(bytes: Uint8Array): Promise<Uint8Array> {
    return this.feed(bytes, false);
  }

  /** The rest of the output. It throws `ERR_DECRYPT_FAILED` on bad padding or a wrong tag: `EVP_CipherFinal_ex`. */
  final(): Uint8Array {
    return assumeSync(this.sync.end());
  }

  async finalAsync(): Promise<Uint8Array> {
    return this.end();
  }

  /** Gives a decryption the tag to check: `EVP_CTRL_AEAD_SET_TAG`. */
  setTag(tag: Uint8Array): this {
    return this.setParams([makeParam('tag', requireBytes(tag, 'the tag'))]);
  }

  /** An encryption's tag, after `final`: `EVP_CTRL_AEAD_GET_TAG`. */
  getTag(): Uint8Array {
    return assumeSync(this.sync.tag());
  }

  async getTagAsync(): Promise<Uint8Array> {
    return this.tag();
  }

  /** An independent copy: `EVP_CIPHER_CTX_dup`. */
  dup(): CipherCtx {
    return new CipherCtx(this.implementation, this.copyState());
  }

  /** @internal */
  feed(bytes: Uint8Array, isAad: boolean): Awaitable<Uint8Array> {
    return this.implementation.functions.update(
      this.unfinished,
      requireBytes(bytes, isAad ? 'the AAD' : 'the data'),
      isAad,
    );
  }

  /** @internal */
  end(): Awaitable<Uint8Array> {
    return this.implementation.functions.final(this.finish());
  }

  /** @internal */
  tag(): Awaitable<Uint8Array> {
    const tag: Param = { key: 'tag', type: ParamType.octetString, data: undefined };
    return after(this.implementation.functions.getCtxParams?.(this.state, [tag]), () => {
      if (isBytes(tag.data)) return tag.data;
      throw this.implementation.unsupported('give a tag now: only a finished AEAD encryption has one');
    });
  }
}
