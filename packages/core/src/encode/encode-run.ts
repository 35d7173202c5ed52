import { type Task, wait } from '../async/task.js';
import { copyBytes, isBytes, wipe } from '../bytes/bytes.js';
import type { Session } from '../chain/functions.js';
import type { PassphraseCache } from '../chain/passphrase.js';
import { propertyText } from '../chain/step.js';
import type { StepContexts } from '../chain/step-contexts.js';
import type { LibCtx } from '../context/libctx.js';
import { Select } from '../dispatch/key-manager.js';
import type { DataObject } from '../dispatch/object.js';
import { ProvenderError } from '../errors/error.js';
import { checkLimit } from '../errors/limits.js';
import { type KeyHandle, wipeParams } from '../keydata/key-handle.js';
import { makeParam } from '../params/param.js';
import { invalidProvider } from '../provider/guard.js';
import { alwaysEncrypts, canEncrypt, type EncoderStep, takesNatively } from './encoder-plan.js';

/** How the caller wants the output encrypted. */
export interface Encryption {
  readonly cipher: string | undefined;
  readonly query: string | undefined;
}

/** One use of a chain. */
export interface EncodeJob {
  readonly libctx: LibCtx;
  readonly chain: readonly EncoderStep[];
  readonly selection: number;
  readonly contexts: StepContexts;
  readonly passphrase: PassphraseCache;
  readonly encryption: Encryption | undefined;
}

/** Encodes a key. If another provider holds it, the first encoder imports it for the length of the run. */
export function* encodeHandle(job: EncodeJob, handle: KeyHandle): Task<Uint8Array> {
  const [first] = job.chain;
  const { importObject, freeObject } = first.functions;
  const dataType = handle.manager.names[0];
  if (takesNatively(first, handle.manager)) return yield* encodeObject(job, () => handle.keydata, dataType);
  if (!importObject) throw first.unsupported("take another provider's key");
  // A key means nothing without its parameters, and a private key's formats hold the public one too.
  const implied = Select.allParameters | (job.selection & Select.privateKey ? Select.publicKey : 0);
  const params = yield* handle.export(job.selection | implied);
  try {
    const object = yield* wait(importObject(job.contexts.of(first), job.selection, params));
    try {
      return yield* encodeObject(job, () => object, dataType);
    } finally {
      freeObject?.(object);
    }
  } finally {
    wipeParams(params);
  }
}

/** Passes an object that the first encoder understands through the chain. */
export function* encodeObject(job: EncodeJob, raw: () => unknown, dataType: string): Task<Uint8Array> {
  const { libctx, chain, selection, contexts, passphrase, encryption } = job;
  checkLimit(libctx.limits, 'chainLength', chain.length, "the encoder chain's length");
  const session: Session = {
    libctx,
    hasPassphrase: passphrase.isGiven,
    passphrase: (info) => passphrase.get(info, true),
  };
  const encrypter = chain.find(alwaysEncrypts) ?? (encryption && chain.find(canEncrypt));
  const usesBefore = passphrase.uses;
  const written: Uint8Array[] = [];
  let object: DataObject | undefined;
  try {
    for (const step of chain) {
      const input = object;
      const encoded = yield* contexts.call(step, passphrase, (ctx) => {
        if (step === encrypter) setCipher(step, ctx, encryption);
        return step.functions.encode(ctx, input ? undefined : raw(), input, selection, session);
      });
      if (encoded === undefined) throw step.unsupported(`write this key as ${propertyText(step, 'output')}`);
      const result = isBytes(encoded) ? { data: encoded } : encoded;
      if (!isBytes(result?.data)) throw invalidProvider(step.provider.name, `must have ${step.subject} return bytes`);
      written.push(result.data);
      object = {
        kind: 'data',
        format: propertyText(step, 'output'),
        structure: propertyText(step, 'structure') ?? input?.structure,
        dataType: input?.dataType ?? dataType,
        ...result,
      };
    }
    if (encryption && passphrase.uses === usesBefore) {
      throw new ProvenderError(
        'ERR_UNSUPPORTED',
        `encryption was asked for, but ${encrypter?.subject} did not encrypt.`,
      );
    }
    return copyBytes(written[written.length - 1]);
  } finally {
    wipe(...written);
    // The next run may be a plain one.
    if (encrypter) contexts.free(encrypter);
  }
}

function setCipher(step: EncoderStep, ctx: unknown, encryption: Encryption | undefined): void {
  const params = [makeParam('cipher', encryption?.cipher ?? propertyText(step, 'cipher') ?? 'AES-256-CBC')];
  if (encryption?.query !== undefined) params.push(makeParam('properties', encryption.query));
  step.functions.setCtxParams?.(ctx, params);
}
