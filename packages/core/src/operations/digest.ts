import { type Awaitable, assumeSync } from '../async/awaitable.js';
import { concatBytes, copyBytes, requireBytes, wipe } from '../bytes/bytes.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import { askNumbers, asyncFetchOf, fetchOf, Method } from '../context/method.js';
import { type DigestFunctions, digestOperation } from '../dispatch/digest.js';
import type { Operation } from '../dispatch/operation.js';
import { requireLength } from '../errors/arguments.js';
import type { ParamsInput } from '../params/param.js';
import type { DigestName } from './names.js';
import { ctxParams, initOrDispose, OperationCtx, useAndDispose } from './operation-ctx.js';

/** The bits of `Digest.flags`: `EVP_MD_FLAG_*`. */
export const DigestFlags = { oneShot: 0x01, xof: 0x02, algidAbsent: 0x08 } as const;

function facts(implementation: Implementation): number[] {
  return askNumbers(implementation, ['size', 'blocksize', 'xof', 'algid-absent']);
}

/** Streams into a digest that only has a one-shot function, by keeping the input until the end. */
function buffering(implementation: Implementation<DigestFunctions>): Implementation<DigestFunctions> {
  const { functions, provctx } = implementation;
  const clear = (chunks: Uint8Array[]): void => {
    for (const chunk of chunks.splice(0)) wipe(chunk);
  };
  const buffered: DigestFunctions<Uint8Array[]> = {
    newctx: () => [],
    init: clear,
    update: (chunks, bytes) => void chunks.push(copyBytes(bytes)),
    final: (chunks) => functions.digest?.(provctx, concatBytes(chunks)) as Awaitable<Uint8Array>,
    dupctx: (chunks) => chunks.map(copyBytes),
    freectx: clear,
  };
  return implementation.withFunctions(buffered);
}

/** A hash function: `EVP_MD`. */
export class Digest extends Method<DigestFunctions> {
  static readonly operation: Operation<DigestFunctions> = digestOperation;

  /** `EVP_MD_fetch`. */
  static fetch: (libctx: LibCtx, name: DigestName, query?: string) => Digest = /* @__PURE__ */ fetchOf(Digest);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: DigestName, query?: string) => Promise<Digest> =
    /* @__PURE__ */ asyncFetchOf(Digest);

  /** Bytes of output: `EVP_MD_get_size`. */
  get size(): number {
    return this.implementation.memo(facts)[0];
  }

  /** `EVP_MD_get_block_size`. */
  get blockSize(): number {
    return this.implementation.memo(facts)[1];
  }

  /** Whether its output can have any length: `EVP_MD_xof`. */
  get isXof(): boolean {
    return this.implementation.memo(facts)[2] !== 0;
  }

  /** `EVP_MD_get_flags`. */
  get flags(): number {
    const { implementation } = this;
    return (
      (implementation.functions.update === undefined ? DigestFlags.oneShot : 0) |
      (this.isXof ? DigestFlags.xof : 0) |
      (implementation.memo(facts)[3] ? DigestFlags.algidAbsent : 0)
    );
  }

  /** `EVP_Digest`. */
  digest(bytes: Uint8Array, params?: ParamsInput<{ xoflen?: number }>): Uint8Array {
    return assumeSync(hash(this.implementation.requireSync(), bytes, params));
  }

  async digestAsync(bytes: Uint8Array, params?: ParamsInput<{ xoflen?: number }>): Promise<Uint8Array> {
    return hash(this.implementation, bytes, params);
  }

  /** `EVP_MD_CTX_new` and `EVP_DigestInit_ex2`. */
  newCtx(params?: ParamsInput<{ xoflen?: number }>): DigestCtx {
    return open(this.implementation, params);
  }
}

function open(fetched: Implementation<DigestFunctions>, params: ParamsInput | undefined): DigestCtx {
  const implementation = fetched.functions.update === undefined ? fetched.memo(buffering) : fetched;
  const state = implementation.functions.newctx(implementation.provctx);
  return initOrDispose(new DigestCtx(implementation, state), (ctx) => ctx.reset(params));
}

function hash(
  implementation: Implementation<DigestFunctions>,
  bytes: Uint8Array,
  params: ParamsInput | undefined,
): Awaitable<Uint8Array> {
  const { functions } = implementation;
  requireBytes(bytes, 'the data');
  if (params === undefined && functions.digest) return functions.digest(implementation.provctx, bytes);
  return useAndDispose(open(implementation, params), (ctx) => {
    ctx.implementation.functions.update(ctx.state, bytes);
    return ctx.implementation.functions.final(ctx.state);
  });
}

/** A hash in progress: `EVP_MD_CTX`. */
export class DigestCtx extends OperationCtx<DigestFunctions> {
  /** Starts again: `EVP_DigestInit_ex2`. */
  reset(params?: ParamsInput): this {
    this.implementation.functions.init(this.reopen(), ctxParams(this.implementation, params));
    return this;
  }

  /** `EVP_DigestUpdate`. */
  update(bytes: Uint8Array): this {
    this.sync.implementation.functions.update(this.unfinished, requireBytes(bytes, 'the data'));
    return this;
  }

  async updateAsync(bytes: Uint8Array): Promise<this> {
    await this.implementation.functions.update(this.unfinished, requireBytes(bytes, 'the data'));
    return this;
  }

  /** `EVP_DigestFinal_ex`, or with a length `EVP_DigestFinalXOF`. */
  final(xofLength?: number): Uint8Array {
    return assumeSync(this.sync.#final(xofLength));
  }

  async finalAsync(xofLength?: number): Promise<Uint8Array> {
    return this.#final(xofLength);
  }

  /** The next bytes of an extendable output: `EVP_DigestSqueeze`. */
  squeeze(length: number): Uint8Array {
    return assumeSync(this.sync.#squeeze(length));
  }

  async squeezeAsync(length: number): Promise<Uint8Array> {
    return this.#squeeze(length);
  }

  /** An independent copy: `EVP_MD_CTX_dup`. */
  dup(): DigestCtx {
    return new DigestCtx(this.implementation, this.copyState());
  }

  #final(xofLength: number | undefined): Awaitable<Uint8Array> {
    if (xofLength !== undefined) this.setParams({ xoflen: xofLength });
    return this.implementation.functions.final(this.finish());
  }

  #squeeze(length: number): Awaitable<Uint8Array> {
    const { squeeze } = this.implementation.functions;
    if (!squeeze) throw this.implementation.unsupported('be squeezed');
    return squeeze(this.unfinished, requireLength(length, 'the length'));
  }
}
