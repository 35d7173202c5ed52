import { type Awaitable, after } from '../async/awaitable.js';
import { concatBytes, copyBytes, isBytes, timingSafeEqual } from '../bytes/bytes.js';
import type { SignatureFunctions } from '../dispatch/asymmetric.js';
import { OperationIds, SignatureIds } from '../dispatch/ids.js';
import { writeTable } from '../dispatch/table.js';
import { ProvenderError } from '../errors/error.js';
import { makeParam, mergeParams } from '../params/param.js';
import { badState, type StreamState } from './ctx.js';
import { type AlgorithmDefinition, defineAlgorithm } from './definition.js';
import { type DefinedKeyCtx, type KeyOperationSpec, keyCtxFunctions } from './key-ctx.js';
import type { ProviderContext } from './provider-context.js';
import { copyValues, type Schema, type Values } from './schema.js';

/** A running hash of the message. A `DigestCtx` or a `MacCtx` is one. */
export interface Prehash {
  update(bytes: Uint8Array): unknown;
  final(): Awaitable<Uint8Array>;
  dup(): Prehash;
  dispose(): void;
}

/** A message that streams into a back end which both hashes and signs. Only one of `sign` and `verify` is called. */
export interface SignatureStream {
  /** Adds to the message. Copy any bytes that you keep. */
  update(bytes: Uint8Array): unknown;
  /** Returns the signature of the message. */
  sign(): Awaitable<Uint8Array>;
  /** Returns whether the signature is that of the message. A wrong one is `false`, not an error. */
  verify(signature: Uint8Array): Awaitable<boolean>;
}

type Sign<K, S extends Schema> = (
  key: K,
  data: Uint8Array,
  params: Values<S>,
  provider: ProviderContext,
) => Awaitable<Uint8Array>;
type Verify<K, S extends Schema> = (
  key: K,
  data: Uint8Array,
  signature: Uint8Array,
  params: Values<S>,
  provider: ProviderContext,
) => Awaitable<boolean>;

/**
 * A signature algorithm, as `defineSignature` takes it. Supply `sign` and `verify` if it works on whole messages. Supply
 * `prehash`, `signDigest` and `verifyDigest` if it hashes first, and then messages stream. The name of the caller's
 * digest arrives as the param "digest", and is refused unless that param is declared.
 */
export interface SignatureSpec<K, S extends Schema = Schema> extends KeyOperationSpec<K, S> {
  /** The key types that it takes, if it is not named after its key type. */
  readonly keyTypes?: readonly string[];
  /** Signs a whole message. */
  readonly sign?: Sign<K, S>;
  /** Returns whether a signature is that of a whole message. */
  readonly verify?: Verify<K, S>;
  /** Starts the hash of a message. It is called at the first part of the message. */
  prehash?(key: K, params: Values<S>, provider: ProviderContext): Prehash;
  /**
   * Replaces `prehash` for a back end that does not expose the hash. Once the message has begun, a change to any param
   * throws `ERR_BAD_STATE`, and `dup()` throws `ERR_UNSUPPORTED`.
   */
  stream?(key: K, params: Values<S>, purpose: 'sign' | 'verify', provider: ProviderContext): SignatureStream;
  /**
   * Replaces `prehash` for a back end that takes only whole messages, of an algorithm that other providers stream. The
   * parts are kept in memory for `sign` or `verify`, and late params are refused as they are with `prehash`.
   */
  readonly buffered?: boolean;
  /**
   * The params that `prehash` reads besides "digest" and "properties". Changing one after the message has begun throws
   * `ERR_BAD_STATE`. Other params may still change, and reach `signDigest` or `verifyDigest`.
   */
  readonly fixedParams?: readonly string[];
  /** Signs a hash: the result of `prehash`, or one that the caller has computed. */
  readonly signDigest?: Sign<K, S>;
  /** Returns whether a signature is that of a hash. */
  readonly verifyDigest?: Verify<K, S>;
  /** Returns what was signed, or throws `ERR_SIGNATURE_INVALID`. */
  readonly recover?: Sign<K, S>;
}

/** A `Prehash` whose result is the message itself. No part is changed once it is stored, so copies can share them. */
function messageBuffer(parts: Uint8Array[]): Prehash {
  return {
    update: (bytes) => parts.push(copyBytes(bytes)),
    final: () => concatBytes(parts),
    dup: () => messageBuffer([...parts]),
    dispose: () => void parts.splice(0),
  };
}

function isSameValue(a: unknown, b: unknown): boolean {
  return isBytes(a) && isBytes(b) ? timingSafeEqual(a, b) : a === b;
}

/** The message so far: its hash, or a back end's stream. */
class Message<S extends Schema> implements StreamState<S> {
  readonly sink: Prehash | SignatureStream;
  /** The params that it began with. */
  readonly #params: Values<S>;
  readonly #fixedParams: readonly string[];

  constructor(sink: Prehash | SignatureStream, params: Values<S>, fixedParams: readonly string[]) {
    this.sink = sink;
    this.#params = params;
    this.#fixedParams = fixedParams;
  }

  setParams(changed: Values<S>): void {
    if ('digest' in changed) throw badState('the digest cannot change once the message has begun.');
    const late = this.#fixedParams.find((name) => name in changed && !isSameValue(changed[name], this.#params[name]));
    if (late) throw badState(`the param "${late}" cannot change once the message has begun. Set it before update().`);
  }

  clone(): Message<S> {
    if ('dup' in this.sink) return new Message(this.sink.dup(), copyValues(this.#params), this.#fixedParams);
    throw new ProvenderError('ERR_UNSUPPORTED', 'this context cannot be duplicated once the message has begun.');
  }

  destroy(): void {
    if ('dispose' in this.sink) this.sink.dispose();
  }
}

function compile<K, S extends Schema>(spec: SignatureSpec<K, S>): SignatureFunctions<DefinedKeyCtx<K, S, Message<S>>> {
  type Ctx = DefinedKeyCtx<K, S, Message<S>>;
  type Functions = SignatureFunctions<Ctx>;
  const { sign, verify, prehash, stream, buffered, signDigest, verifyDigest, recover, keyTypes } = spec;
  const { common, init } = keyCtxFunctions<K, S, Message<S>>(spec);
  // Otherwise the table has no update, as OpenSSL's for Ed25519 has none, and core keeps the parts.
  const [signFinal, verifyFinal] = prehash ? [signDigest, verifyDigest] : stream || buffered ? [sign, verify] : [];
  const fixedParams = stream && !prehash ? Object.keys(spec.params ?? {}) : ['properties', ...(spec.fixedParams ?? [])];

  function sinkOf(ctx: Ctx): Prehash | SignatureStream {
    if (ctx.state) return ctx.state.sink;
    const { key, params, provider } = ctx;
    const purpose = ctx.purpose === 'sign' ? 'sign' : 'verify';
    const sink = prehash?.(key, params, provider) ?? spec.stream?.(key, params, purpose, provider) ?? messageBuffer([]);
    ctx.state = new Message(sink, params, fixedParams);
    return sink;
  }
  const update = (ctx: Ctx, bytes: Uint8Array): Awaitable<void> => after(sinkOf(ctx).update(bytes), () => {});
  const digestInit =
    (purpose: string): Functions['digestSignInit'] =>
    (ctx, digest, key, params) => {
      if (digest && !spec.params?.digest) {
        throw new ProvenderError(
          'ERR_PARAM_INVALID',
          `${spec.names[0]} does not let its digest be chosen: leave "digest" out.`,
        );
      }
      const isGiven = !digest || params.some((given) => given.key === 'digest' && given.data === digest);
      return init(purpose)(ctx, key, isGiven ? params : mergeParams(params, [makeParam('digest', digest)]));
    };

  return {
    ...common,
    queryKeyTypes: keyTypes && (() => keyTypes),
    ...((signFinal || sign) && {
      digestSignInit: digestInit('sign'),
      digestSign: sign && ((ctx, message) => sign(ctx.key, message, ctx.params, ctx.provider)),
    }),
    ...(signFinal && {
      digestSignUpdate: update,
      digestSignFinal(ctx) {
        const sink = sinkOf(ctx);
        return 'final' in sink
          ? after(sink.final(), (data) => signFinal(ctx.key, data, ctx.params, ctx.provider))
          : sink.sign();
      },
    }),
    ...((verifyFinal || verify) && {
      digestVerifyInit: digestInit('verify'),
      digestVerify:
        verify && ((ctx, signature, message) => verify(ctx.key, message, signature, ctx.params, ctx.provider)),
    }),
    ...(verifyFinal && {
      digestVerifyUpdate: update,
      digestVerifyFinal(ctx, signature) {
        const sink = sinkOf(ctx);
        if (!('final' in sink)) return sink.verify(signature);
        return after(sink.final(), (data) => verifyFinal(ctx.key, data, signature, ctx.params, ctx.provider));
      },
    }),
    ...(signDigest && {
      signInit: init('sign-digest'),
      sign: (ctx, digest) => signDigest(ctx.key, digest, ctx.params, ctx.provider),
    }),
    ...(verifyDigest && {
      verifyInit: init('verify-digest'),
      verify: (ctx, signature, digest) => verifyDigest(ctx.key, digest, signature, ctx.params, ctx.provider),
    }),
    ...(recover && {
      verifyRecoverInit: init('verify-recover'),
      verifyRecover: (ctx, signature) => recover(ctx.key, signature, ctx.params, ctx.provider),
    }),
  };
}

/** Compiles a signature algorithm into its dispatch table, for `defineProvider`. `OSSL_OP_SIGNATURE`. */
export function defineSignature<K, S extends Schema = Record<never, never>>(
  spec: SignatureSpec<K, S>,
): AlgorithmDefinition {
  return defineAlgorithm(OperationIds.signature, spec, () => writeTable(SignatureIds, compile(spec)));
}
