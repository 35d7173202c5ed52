import { isProvenderError, type Key, type Param, type Signature, type SignatureCtx } from '@provender/core';
import { type Call, caller, outputBytes } from '../caller.js';
import { refusalOf } from '../examination.js';
import type { Job, Steps } from '../job.js';

/** An algorithm with a key and params. */
export class Signer {
  readonly method: Signature;
  readonly key: Key;
  readonly params: readonly Param[];
  readonly #call: Call;
  #streams = true;

  constructor(method: Signature, key: Key, params: readonly Param[]) {
    this.method = method;
    this.key = key;
    this.params = params;
    this.#call = caller(method.isAsync);
  }

  async sign(message: Uint8Array, call = this.#call): Promise<Uint8Array> {
    return outputBytes(await call(this.method, 'sign', this.key, message, this.params));
  }

  verify(message: Uint8Array, signature: Uint8Array, call = this.#call): Promise<boolean> {
    return call(this.method, 'verify', this.key, message, signature, this.params);
  }

  /** With no verifier, signatures must repeat, as those of a MAC do. */
  signing(input: Uint8Array, verifier?: Signer): Job {
    return {
      label: `signing ${input.length} bytes`,
      input,
      whole: (call) => this.sign(input, call),
      isRight: verifier && ((signature) => verifier.verify(input, signature)),
      steps: this.#steps('sign', input, (call, ctx, rest) => call(ctx, 'sign', rest)),
    };
  }

  verifying(input: Uint8Array, signature: Uint8Array): Job {
    const verdict = (holds: boolean): Uint8Array => Uint8Array.of(Number(holds));
    return {
      label: `verifying ${input.length} bytes`,
      input,
      whole: async (call) => verdict(await this.verify(input, signature, call)),
      steps: this.#steps('verify', input, async (call, ctx, rest) =>
        verdict(await call(ctx, 'verify', signature, rest)),
      ),
    };
  }

  /** Finds out whether it takes a message in parts. As in OpenSSL, pure EdDSA may refuse that. */
  async learnStreaming(purpose: 'sign' | 'verify'): Promise<boolean> {
    const ctx = await this.#call(this.method, 'newCtx', purpose, this.key, this.params);
    const refusal = await refusalOf(() => this.#call(ctx, 'update', Uint8Array.of(0)));
    ctx.dispose();
    this.#streams = !isProvenderError(refusal?.error, 'ERR_UNSUPPORTED');
    return this.#streams;
  }

  #steps(
    purpose: 'sign' | 'verify',
    input: Uint8Array,
    final: (call: Call, ctx: SignatureCtx, rest?: Uint8Array) => Promise<Uint8Array>,
  ): Steps<SignatureCtx> {
    return {
      open: (call) => call(this.method, 'newCtx', purpose, this.key, this.params),
      update: this.#streams ? (call, ctx, piece) => call(ctx, 'update', piece) : undefined,
      final: (call, ctx) => final(call, ctx, this.#streams ? undefined : input),
    };
  }
}
