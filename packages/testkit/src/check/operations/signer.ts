import { isProvenderError, type Key, type Param, type Signature, type SignatureCtx } from '@provender/core';
import { type Call, caller, outputBytes } from '../caller.js';
import { refusalOf } from '../checker.js';
import type { CtxCalls, Job } from '../job.js';

/** A signature algorithm with a key and params. */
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

  /** Returns the job of signing an input. With no verifier, its signatures must be equal each time, as a MAC's are. */
  signing(input: Uint8Array, verifier?: Signer): Job {
    return {
      label: `signing ${input.length} bytes`,
      input,
      whole: (call) => this.sign(input, call),
      isRight: verifier && ((signature) => verifier.verify(input, signature)),
      calls: this.#calls('sign', input, (call, ctx, rest) => call(ctx, 'sign', rest)),
    };
  }

  verifying(input: Uint8Array, signature: Uint8Array): Job {
    const asBytes = (holds: boolean): Uint8Array => Uint8Array.of(Number(holds));
    return {
      label: `verifying ${input.length} bytes`,
      input,
      whole: async (call) => asBytes(await this.verify(input, signature, call)),
      calls: this.#calls('verify', input, async (call, ctx, rest) =>
        asBytes(await call(ctx, 'verify', signature, rest)),
      ),
    };
  }

  /** Finds out whether the algorithm accepts a message in parts. As in OpenSSL, pure EdDSA may refuse that. */
  async detectStreaming(purpose: 'sign' | 'verify'): Promise<boolean> {
    const ctx = await this.#call(this.method, 'newCtx', purpose, this.key, this.params);
    const refusal = await refusalOf(() => this.#call(ctx, 'update', Uint8Array.of(0)));
    ctx.dispose();
    this.#streams = !isProvenderError(refusal?.error, 'ERR_UNSUPPORTED');
    return this.#streams;
  }

  #calls(
    purpose: 'sign' | 'verify',
    input: Uint8Array,
    final: (call: Call, ctx: SignatureCtx, rest?: Uint8Array) => Promise<Uint8Array>,
  ): CtxCalls<SignatureCtx> {
    return {
      open: (call) => call(this.method, 'newCtx', purpose, this.key, this.params),
      update: this.#streams ? (call, ctx, piece) => call(ctx, 'update', piece) : undefined,
      final: (call, ctx) => final(call, ctx, this.#streams ? undefined : input),
    };
  }
}
