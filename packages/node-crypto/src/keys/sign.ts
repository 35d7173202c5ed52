import type { Buffer } from 'node:buffer';
import { Writable, type WritableOptions } from 'node:stream';
import type { Digest, DigestCtx, LibCtx, SignatureCtx } from '@provender/core';
import { concatBytes, copyBytes } from '@provender/core/provider';
import { requireString } from '../calls/arguments.js';
import { messageBytes, toBuffer, toBytes } from '../calls/bytes.js';
import { type Failure, invalidType, nodeError, operationFailed, translating } from '../calls/errors.js';
import type { Job } from '../calls/job.js';
import { reportToCallback } from '../calls/stream-callback.js';
import { fetchDigest } from '../names.js';
import { formatSignature, readSignature, readSigning, type Signing, signsWholeMessages } from './signing.js';

const malformed: Failure = [Error, 'ERR_CRYPTO_OPERATION_FAILED', 'Malformed signature'];

/**
 * Messages up to this size are buffered, and longer ones hashed as they arrive. The key is passed only at the end, and
 * the platform can sign a message but not a digest.
 */
const LONGEST_BUFFERED = 2 ** 20;

/** What `Sign` and `Verify` share. */
abstract class MessageSink extends Writable {
  readonly #digest: Digest;
  #chunks: Uint8Array[] = [];
  #length = 0;
  #hash: DigestCtx | undefined;
  #isFinished = false;

  constructor(libctx: LibCtx, algorithm: unknown, options: unknown) {
    super((options ?? undefined) as WritableOptions | undefined);
    this.#digest = fetchDigest(libctx, requireString(algorithm, 'algorithm'));
  }

  update(data: unknown, encoding?: unknown): this {
    const bytes = messageBytes(data, encoding);
    this.#requireOpen();
    this.#length += bytes.length;
    if (this.#length <= LONGEST_BUFFERED) {
      if (bytes.length > 0) this.#chunks.push(copyBytes(bytes));
      return this;
    }
    translating(operationFailed, () => {
      this.#hash ??= this.#digest.newCtx().update(concatBytes(this.#chunks.splice(0)));
      this.#hash.update(bytes);
    });
    return this;
  }

  override _write(chunk: unknown, encoding: string, callback: (error?: Error | null) => void): void {
    reportToCallback(callback, () => void this.update(chunk, encoding));
  }

  protected signingWith(key: unknown, part: 'public' | 'private'): Signing {
    return readSigning(this.#digest.libctx, key, part, this.#digest);
  }

  /** Ends the stream, and calls `use` with a signature context and the message or its digest. */
  protected withSignatureCtx<T>(
    signing: Signing,
    purpose: 'sign' | 'verify',
    use: (ctx: SignatureCtx, data: Uint8Array) => T,
  ): T {
    this.#requireOpen();
    this.#isFinished = true;
    const { key, params, failures } = signing;
    if (signsWholeMessages(key))
      throw nodeError([Error, 'ERR_CRYPTO_UNSUPPORTED_OPERATION', 'Unsupported crypto operation']);
    return translating(failures, () => {
      // SM2 hashes the signer's key ahead of the message, so a digest of the message alone would not verify.
      if (this.#hash && key.is('SM2'))
        throw nodeError([Error, 'ERR_CRYPTO_UNSUPPORTED_OPERATION', 'SM2 cannot be streamed']);
      const ctx = key.newSignatureCtx(this.#hash ? `${purpose}-digest` : purpose, params);
      try {
        return use(ctx, this.#hash?.final() ?? concatBytes(this.#chunks.splice(0)));
      } finally {
        ctx.dispose();
      }
    });
  }

  #requireOpen(): void {
    if (this.#isFinished) throw nodeError([Error, 'ERR_CRYPTO_INVALID_STATE', 'Not initialised']);
  }
}

/** The result of `crypto.createSign`. */
export class Sign extends MessageSink {
  sign(key: unknown, outputEncoding?: unknown): Buffer | string {
    const signing = this.signingWith(key, 'private');
    const bytes = this.withSignatureCtx(signing, 'sign', (ctx, data) => formatSignature(signing, ctx.sign(data)));
    return outputEncoding && outputEncoding !== 'buffer'
      ? toBuffer(bytes).toString(outputEncoding as BufferEncoding)
      : toBuffer(bytes);
  }
}

/** The result of `crypto.createVerify`. */
export class Verify extends MessageSink {
  verify(key: unknown, signature: unknown, encoding?: unknown): boolean {
    const signing = this.signingWith(key, 'public');
    const bytes = readSignature(signing, toBytes(signature, 'signature', encoding));
    if (!bytes) throw nodeError(malformed);
    return this.withSignatureCtx(signing, 'verify', (ctx, data) => ctx.verify(bytes, data));
  }
}

function oneShot(libctx: LibCtx, algorithm: unknown, input: unknown, part: 'public' | 'private'): Signing {
  const name = algorithm ?? undefined;
  const digest = name === undefined ? name : fetchDigest(libctx, requireString(name, 'algorithm'));
  const signing = readSigning(libctx, input, part, digest);
  if (digest && signsWholeMessages(signing.key)) {
    throw nodeError([Error, 'ERR_OSSL_INVALID_DIGEST', `invalid digest: ${signing.key.type} takes the algorithm null`]);
  }
  return signing;
}

/** Implements `crypto.sign`. */
export function signJob(libctx: LibCtx, algorithm: unknown, data: unknown, input: unknown): Job<Buffer> {
  const message = copyBytes(toBytes(data, 'data'));
  const signing = oneShot(libctx, algorithm, input, 'private');
  const { key, params, failures } = signing;
  return {
    failures,
    run: () => toBuffer(formatSignature(signing, key.sign(message, params))),
    runAsync: async () => toBuffer(formatSignature(signing, await key.signAsync(message, params))),
  };
}

/** Implements `crypto.verify`. */
export function verifyJob(
  libctx: LibCtx,
  algorithm: unknown,
  data: unknown,
  input: unknown,
  signature: unknown,
): Job<boolean> {
  const message = copyBytes(toBytes(data, 'data'));
  if (!ArrayBuffer.isView(signature)) throw invalidType('signature', 'a Buffer, a TypedArray or a DataView', signature);
  const signing = oneShot(libctx, algorithm, input, 'public');
  const { key, params, failures } = signing;
  const bytes = readSignature(signing, copyBytes(toBytes(signature, 'signature')));
  return {
    failures,
    run: () => bytes !== undefined && key.verify(message, bytes, params),
    runAsync: async () => bytes !== undefined && key.verifyAsync(message, bytes, params),
  };
}
