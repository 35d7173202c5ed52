import { disposedError } from '../errors/arguments.js';

/** What `EncoderCtx` and `DecoderCtx` share: the data of their construct callback, and their end. */
export abstract class ChainCtx implements Disposable {
  readonly #name: string;
  #constructData: unknown;
  #cleanup: ((data: never) => void) | undefined;
  #isDisposed = false;

  /** @internal */
  constructor(name: string) {
    this.#name = name;
  }

  /** `OSSL_ENCODER_CTX_set_construct_data`, `OSSL_DECODER_CTX_set_construct_data`. */
  setConstructData(data: unknown): this {
    this.requireLive();
    this.#constructData = data;
    return this;
  }

  /** Sets what `dispose` calls with the construct data: `OSSL_ENCODER_CTX_set_cleanup`, `OSSL_DECODER_CTX_set_cleanup`. */
  setCleanup<Data>(cleanup: (data: Data) => void): this {
    this.requireLive();
    this.#cleanup = cleanup;
    return this;
  }

  /** `OSSL_ENCODER_CTX_free`, `OSSL_DECODER_CTX_free`. */
  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.release();
    this.#cleanup?.(this.constructData);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal Only the caller knows its type. */
  protected get constructData(): never {
    return this.#constructData as never;
  }

  /** @internal */
  protected requireLive(): void {
    if (this.#isDisposed) throw disposedError(this.#name);
  }

  /** @internal Wipes the passphrase, and frees the providers' contexts. */
  protected abstract release(): void;
}
