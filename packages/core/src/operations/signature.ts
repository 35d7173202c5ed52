import { runAsync, runSync, type Task } from '../async/task.js';
import { checkedCopy, requireBytes } from '../bytes/bytes.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import { asyncFetchOf, fetchOf, Method, settableCtxParams } from '../context/method.js';
import { type SignatureFunctions, signatureOperation } from '../dispatch/asymmetric.js';
import type { Operation } from '../dispatch/operation.js';
import { wrongArgument } from '../errors/arguments.js';
import { type KeyUse, type Routed, type Router, routerTo } from '../keydata/assign.js';
import type { HasKeyHandle, KeyHandle } from '../keydata/key-handle.js';
import { copyParams } from '../params/copy.js';
import { findParam, makeParam, type Param, type ParamsInput, ParamType } from '../params/param.js';
import { paramToText } from '../params/read.js';
import { resolveParams } from '../params/resolve.js';
import { Digest } from './digest.js';
import type { PaddingParams } from './names.js';
import { initOrDispose, useAndDispose } from './operation-ctx.js';
import { type SignatureCalls, SignatureCtx, type SignaturePurpose } from './signature-ctx.js';

/** The params of a signature. */
export type SignatureParams = ParamsInput<PaddingParams>;

function use(
  verb: string,
  isPrivate: boolean,
  isOffered: (table: SignatureFunctions) => unknown,
): KeyUse<SignatureFunctions> {
  return { operation: signatureOperation, verb, isPrivate, isOffered };
}

const uses: Record<SignaturePurpose, KeyUse<SignatureFunctions>> = {
  sign: use('sign', true, (table) => table.digestSignInit ?? table.sign),
  verify: use('verify', false, (table) => table.digestVerifyInit ?? table.verify),
  'sign-digest': use('sign a digest', true, (table) => table.signInit),
  'verify-digest': use('verify a digest', false, (table) => table.verifyInit),
  'verify-recover': use('recover what was signed', false, (table) => table.verifyRecoverInit),
};

/** "digest" may be an argument of the init function and not a param, so it is always allowed. */
function descriptors(implementation: Implementation): readonly Param[] {
  return [...settableCtxParams(implementation), { key: 'digest', type: ParamType.utf8String }];
}

/** `EVP_PKEY_get_default_digest_name`. It is empty for a key that signs whole messages. */
function defaultDigest({ manager, keydata }: KeyHandle): string | undefined {
  const request = ['mandatory-digest', 'default-digest'].map((key): Param => ({ key, type: ParamType.utf8String }));
  manager.functions.getParams?.(keydata, request);
  const answered = request.find(({ data }) => data !== undefined);
  return answered && paramToText(answered).replace(/^UNDEF$/, '');
}

interface Plan {
  readonly calls: SignatureCalls;
  init(state: unknown): unknown;
}

function plan(
  { implementation, keydata, handle }: Routed<SignatureFunctions>,
  purpose: SignaturePurpose,
  params: readonly Param[],
): Plan {
  const table = implementation.functions;
  const named = findParam(params, 'digest');
  const digest = named && paramToText(named);
  const { sign, verify } = table;
  const plain = (init: SignatureFunctions['signInit'], calls: SignatureCalls): Plan => ({
    calls,
    init: (state) => init?.(state, keydata, params),
  });
  // A provider that only signs digests is given one.
  const hashing = (init: SignatureFunctions['signInit']): Plan => {
    const name = digest ?? defaultDigest(handle);
    const method = name ? Digest.fetch(handle.libctx, name) : undefined;
    const hash = (message: Uint8Array): Uint8Array => method?.digest(message) ?? message;
    const given = name && !named ? [...params, makeParam('digest', name)] : params;
    const calls: SignatureCalls =
      purpose === 'sign'
        ? { sign: sign && ((state, message) => sign(state, hash(message))) }
        : { verify: verify && ((state, signature, message) => verify(state, signature, hash(message))) };
    return { calls, init: (state) => init?.(state, keydata, given) };
  };

  switch (purpose) {
    case 'sign-digest':
      return plain(table.signInit, { sign });
    case 'verify-digest':
      return plain(table.verifyInit, { verify });
    case 'verify-recover':
      return plain(table.verifyRecoverInit, { recover: table.verifyRecover });
    case 'sign':
      if (table.digestSignInit) {
        const calls = { update: table.digestSignUpdate, signFinal: table.digestSignFinal, sign: table.digestSign };
        return { calls, init: (state) => table.digestSignInit?.(state, digest, keydata, params) };
      }
      if (table.signMessageInit) return plain(table.signMessageInit, { sign });
      return hashing(table.signInit);
    case 'verify':
      if (table.digestVerifyInit) {
        const calls = {
          update: table.digestVerifyUpdate,
          verifyFinal: table.digestVerifyFinal,
          verify: table.digestVerify,
        };
        return { calls, init: (state) => table.digestVerifyInit?.(state, digest, keydata, params) };
      }
      if (table.verifyMessageInit) return plain(table.verifyMessageInit, { verify });
      return hashing(table.verifyInit);
  }
}

export function* openSignature(
  router: Router,
  purpose: SignaturePurpose,
  input: ParamsInput | undefined,
): Task<SignatureCtx> {
  if (!Object.hasOwn(uses, purpose))
    throw wrongArgument('the purpose', `one of ${Object.keys(uses).join(', ')}`, purpose);
  const routed = yield* router(uses[purpose]);
  const { implementation, handle } = routed;
  const { calls, init } = plan(
    routed,
    purpose,
    resolveParams(input, implementation.memo(descriptors), implementation.subject),
  );
  const state = implementation.functions.newctx(implementation.provctx);
  return initOrDispose(new SignatureCtx(implementation, state, [handle], calls), () => init(state));
}

/** A signature algorithm, such as `ECDSA` or `RSA-SHA256`: `EVP_SIGNATURE`. `key.sign` fetches one by itself. */
export class Signature extends Method<SignatureFunctions> {
  static readonly operation: Operation<SignatureFunctions> = signatureOperation;

  /** `EVP_SIGNATURE_fetch`. */
  static fetch: (libctx: LibCtx, name: string, query?: string) => Signature = /* @__PURE__ */ fetchOf(Signature);

  /** Like `fetch`, but async-only implementations compete on equal terms. Use it for the `…Async` methods. */
  static fetchAsync: (libctx: LibCtx, name: string, query?: string) => Promise<Signature> =
    /* @__PURE__ */ asyncFetchOf(Signature);

  /** Signs a message: `EVP_PKEY_sign_message_init` and `EVP_PKEY_sign`. */
  sign(key: HasKeyHandle, message: Uint8Array, params?: SignatureParams): Uint8Array {
    return useAndDispose(this.newCtx('sign', key, params), (ctx) => ctx.sign(requireBytes(message, 'the message')));
  }

  async signAsync(key: HasKeyHandle, message: Uint8Array, params?: SignatureParams): Promise<Uint8Array> {
    const kept = checkedCopy(message, 'the message');
    return useAndDispose(await this.newCtxAsync('sign', key, params), (ctx) => ctx.signAsync(kept));
  }

  /** Whether a signature is the key's, of this message: `EVP_PKEY_verify_message_init` and `EVP_PKEY_verify`. */
  verify(key: HasKeyHandle, message: Uint8Array, signature: Uint8Array, params?: SignatureParams): boolean {
    return useAndDispose(this.newCtx('verify', key, params), (ctx) =>
      ctx.verify(signature, requireBytes(message, 'the message')),
    );
  }

  async verifyAsync(
    key: HasKeyHandle,
    message: Uint8Array,
    signature: Uint8Array,
    params?: SignatureParams,
  ): Promise<boolean> {
    const kept = [checkedCopy(signature, 'the signature'), checkedCopy(message, 'the message')] as const;
    return useAndDispose(await this.newCtxAsync('verify', key, params), (ctx) => ctx.verifyAsync(...kept));
  }

  /** For streaming, and for signing a digest: `EVP_PKEY_sign_init_ex2` and its kin. */
  newCtx(purpose: SignaturePurpose, key: HasKeyHandle, params?: SignatureParams): SignatureCtx {
    return runSync(openSignature(routerTo(this.implementation, key, false), purpose, params));
  }

  async newCtxAsync(purpose: SignaturePurpose, key: HasKeyHandle, params?: SignatureParams): Promise<SignatureCtx> {
    return runAsync(openSignature(routerTo(this.implementation, key, true), purpose, copyParams(params)));
  }
}
