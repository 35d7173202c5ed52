import { type Awaitable, after, assumeSync } from '../async/awaitable.js';
import { checkedCopy, requireBytes, timingSafeEqual, wipe } from '../bytes/bytes.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import type { Operation } from '../dispatch/operation.js';
import { type MacFunctions, macOperation } from '../dispatch/symmetric.js';
import { copyParams } from '../params/copy.js';
import type { Param, ParamsInput } from '../params/param.js';
import type { MacName, MacParams } from './names.js';
import { ctxParams, initOrDispose, OperationCtx, useAndDispose } from './operation-ctx.js';

/** A message authentication code: `EVP_MAC`. */
export class Mac extends Method<MacFunctions> {
  static readonly operation: Operation<MacFunctions> = macOperation;

  /** `EVP_MAC_fetch`. */
  static fetch: (libctx: LibCtx, name: MacName, query?: string) => Mac = /* @__PURE__ */ fetchOf(Mac);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: MacName, query?: string) => Promise<Mac> =
    /* @__PURE__ */ asyncFetchOf(Mac);

  /** The tag of a whole message: `EVP_Q_mac`. */
  compute(key: Uint8Array, message: Uint8Array, params?: ParamsInput<MacParams>): Uint8Array {
    return assumeSync(compute(this.implementation.requireSync(), key, message, params));
  }

  async computeAsync(key: Uint8Array, message: Uint8Array, params?: ParamsInput<MacParams>): Promise<Uint8Array> {
    const { implementation } = this;
    if (!implementation.isAsync) return compute(implementation, key, message, params);
    // Its one-shot function may decline, when the caller has changed its inputs.
    const kept = [checkedCopy(key, 'the key'), checkedCopy(message, 'the message'), copyParams(params)] as const;
    try {
      return await compute(implementation, ...kept);
    } finally {
      wipe(...kept);
    }
  }

  /** Whether a tag is that of the message, compared in constant time. */
  verify(key: Uint8Array, message: Uint8Array, tag: Uint8Array, params?: ParamsInput<MacParams>): boolean {
    return timingSafeEqual(this.compute(key, message, params), requireBytes(tag, 'the tag'));
  }

  async verifyAsync(
    key: Uint8Array,
    message: Uint8Array,
    tag: Uint8Array,
    params?: ParamsInput<MacParams>,
  ): Promise<boolean> {
    return timingSafeEqual(checkedCopy(tag, 'the tag'), await this.computeAsync(key, message, params));
  }

  /** `EVP_MAC_CTX_new` and `EVP_MAC_init`. With no key here, it is the param "key". */
  newCtx(key: Uint8Array | undefined, params?: ParamsInput<MacParams>): MacCtx {
    return open(this.implementation, key, ctxParams(this.implementation, params));
  }
}

function open(
  implementation: Implementation<MacFunctions>,
  key: Uint8Array | undefined,
  params: readonly Param[],
): MacCtx {
  const { functions, provctx } = implementation;
  if (key !== undefined) requireBytes(key, 'the key');
  return initOrDispose(new MacCtx(implementation, functions.newctx(provctx)), (ctx) =>
    functions.init(ctx.state, key, params),
  );
}

function compute(
  implementation: Implementation<MacFunctions>,
  key: Uint8Array,
  message: Uint8Array,
  input: ParamsInput | undefined,
): Awaitable<Uint8Array> {
  const { functions, provctx } = implementation;
  const params = ctxParams(implementation, input);
  requireBytes(key, 'the key');
  requireBytes(message, 'the message');
  const inCtx = (ctx: MacCtx): Awaitable<Uint8Array> => {
    functions.update(ctx.state, message);
    return functions.final(ctx.state);
  };
  return after(
    functions.compute?.(provctx, key, message, params),
    (tag) => tag ?? useAndDispose(open(implementation, key, params), inCtx),
  );
}

/** A MAC in progress: `EVP_MAC_CTX`. */
export class MacCtx extends OperationCtx<MacFunctions> {
  /** Starts again, with the same key unless another is given: `EVP_MAC_init`. */
  reset(key?: Uint8Array, params?: ParamsInput<MacParams>): this {
    if (key !== undefined) requireBytes(key, 'the key');
    this.implementation.functions.init(this.reopen(), key, ctxParams(this.implementation, params));
    return this;
  }

  /** `EVP_MAC_update`. */
  update(bytes: Uint8Array): this {
    this.sync.implementation.functions.update(this.unfinished, requireBytes(bytes, 'the message'));
    return this;
  }

  async updateAsync(bytes: Uint8Array): Promise<this> {
    await this.implementation.functions.update(this.unfinished, requireBytes(bytes, 'the message'));
    return this;
  }

  /** `EVP_MAC_final`. */
  final(): Uint8Array {
    return assumeSync(this.sync.implementation.functions.final(this.finish()));
  }

  async finalAsync(): Promise<Uint8Array> {
    return this.implementation.functions.final(this.finish());
  }

  /** An independent copy: `EVP_MAC_CTX_dup`. */
  dup(): MacCtx {
    return new MacCtx(this.implementation, this.copyState());
  }
}
