import { type Awaitable, assumeSync } from '../async/awaitable.js';
import { requireBytes } from '../bytes/bytes.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method } from '../context/method.js';
import type { Operation } from '../dispatch/operation.js';
import { type RandFunctions, randOperation } from '../dispatch/symmetric.js';
import { requireLength } from '../errors/arguments.js';
import type { ParamsInput } from '../params/param.js';
import type { RandName } from './names.js';
import { ctxParams, initOrDispose, OperationCtx } from './operation-ctx.js';

/** What a call on a generator asks for, in the terms of SP 800-90A. */
export interface RandOptions {
  /** The least security strength, in bits. */
  readonly strength?: number;
  readonly predictionResistance?: boolean;
  /** The additional input, or to `instantiate` the personalization string. */
  readonly input?: Uint8Array;
}

function optionalBytes(bytes: Uint8Array | undefined, what: string): Uint8Array | undefined {
  return bytes === undefined ? bytes : requireBytes(bytes, what);
}

/** A kind of random generator: `EVP_RAND`. For random bytes alone, call `randomBytes`. */
export class Rand extends Method<RandFunctions> {
  static readonly operation: Operation<RandFunctions> = randOperation;

  /** `EVP_RAND_fetch`. */
  static fetch: (libctx: LibCtx, name: RandName, query?: string) => Rand = /* @__PURE__ */ fetchOf(Rand);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: RandName, query?: string) => Promise<Rand> =
    /* @__PURE__ */ asyncFetchOf(Rand);

  /** A generator that its parent seeds, or else the platform: `EVP_RAND_CTX_new`. */
  newCtx(params?: ParamsInput, parent?: RandCtx): RandCtx {
    const { implementation } = this;
    const parentDispatch = parent?.implementation.requireSync().dispatch;
    const state = implementation.functions.newctx(implementation.provctx, parent?.state, parentDispatch);
    return initOrDispose(new RandCtx(implementation, state), (ctx) => params !== undefined && ctx.setParams(params));
  }
}

/** A random generator: `EVP_RAND_CTX`. */
export class RandCtx extends OperationCtx<RandFunctions> {
  /** `EVP_RAND_instantiate`. An async implementation reports a failure at the next call that is awaited. */
  instantiate({ strength = 0, predictionResistance = false, input }: RandOptions = {}, params?: ParamsInput): this {
    const { implementation } = this;
    const personalization = optionalBytes(input, 'the personalization string');
    implementation.functions.instantiate(
      this.state,
      strength,
      predictionResistance,
      personalization,
      ctxParams(implementation, params),
    );
    return this;
  }

  /** Wipes its state: `EVP_RAND_uninstantiate`. */
  uninstantiate(): this {
    this.implementation.functions.uninstantiate(this.state);
    return this;
  }

  /** `EVP_RAND_reseed`. */
  reseed({ predictionResistance = false, input, entropy }: RandOptions & { entropy?: Uint8Array } = {}): this {
    const { reseed } = this.implementation.functions;
    if (!reseed) throw this.implementation.unsupported('be reseeded');
    reseed(this.state, predictionResistance, optionalBytes(entropy, 'the entropy'), optionalBytes(input, 'the input'));
    return this;
  }

  /** `EVP_RAND_generate`. */
  generate(length: number, options?: RandOptions): Uint8Array {
    return assumeSync(this.sync.#generate(length, options));
  }

  async generateAsync(length: number, options?: RandOptions): Promise<Uint8Array> {
    return this.#generate(length, options);
  }

  #generate(
    length: number,
    { strength = 0, predictionResistance = false, input }: RandOptions = {},
  ): Awaitable<Uint8Array> {
    requireLength(length, 'the length');
    return this.implementation.functions.generate(
      this.state,
      length,
      strength,
      predictionResistance,
      optionalBytes(input, 'the input'),
    );
  }
}
