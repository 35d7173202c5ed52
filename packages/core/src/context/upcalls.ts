import { host } from '#host';
import { type Bio, MemoryBio } from '../bio/bio.js';
import { isBytes, wipe } from '../bytes/bytes.js';
import { CoreIds } from '../dispatch/ids.js';
import { type DispatchTable, writeTable } from '../dispatch/table.js';
import { ProvenderError } from '../errors/error.js';
import { checkLimit } from '../errors/limits.js';
import { platformEntropy } from '../host/entropy.js';
import { findParam, makeParam, mergeParams, type Param } from '../params/param.js';
import { answerParams } from '../provider/null.js';
import type { Provider } from '../provider/provider.js';
import { version } from '../version.js';
import type { SelfTestEvent } from './hooks.js';
import type { LibCtx } from './libctx.js';

type GetEntropy = (handle: unknown, entropy: number, minLength: number, maxLength: number) => Uint8Array;
type GetNonce = (handle: unknown, minLength: number, maxLength: number) => Uint8Array;
type Cleanup = (handle: unknown, bytes: Uint8Array) => void;

/**
 * Advanced: the functions that core offers a provider. `handle` is the first argument of `OSSL_provider_init`.
 * provider-base(7).
 */
export interface CoreFunctions {
  gettableParams(handle: unknown): readonly Param[];
  /** Answers "openssl-version" (core's), "provider-name", "module-filename" and the provider's own settings. */
  getParams(handle: unknown, request: Param[]): void;
  getLibctx(handle: unknown): LibCtx;
  /** Makes the error for one of the provider's reasons. The provider throws it. */
  vsetError(handle: unknown, reason: number, detail?: string): ProvenderError;
  objCreate(handle: unknown, oid: string, shortName: string, longName?: string): void;
  /** Makes `signatureName` a name of the signature called `KEY-DIGEST`, or `KEY` if there is no digest. */
  objAddSigid(handle: unknown, signatureName: string, digestName: string | undefined, keyName: string): void;
  opensslCleanse(bytes: Uint8Array): void;
  /** Opens a file for reading. */
  bioNewFile(path: string): Bio;
  bioNewMembuf(bytes: Uint8Array): Bio;
  bioReadEx(bio: Bio, maxLength: number): Uint8Array;
  bioWriteEx(bio: Bio, bytes: Uint8Array): number;
  bioPuts(bio: Bio, text: string): number;
  /** Returns the next line with its line end, or an empty string at the end of the input. */
  bioGets(bio: Bio, maxLength: number): string;
  bioFree(bio: Bio): void;
  /**
   * Returns the application's callback, which takes "st-phase", "st-type" and "st-desc". Its `false` asks for
   * corruption.
   */
  selfTestCb(libctx?: unknown): ((params: readonly Param[]) => boolean) | undefined;
  /** Returns the application's callback. Its `false` asks for the operation to fail. */
  indicatorCb(libctx?: unknown): ((type: string, description: string) => boolean) | undefined;
  getEntropy: GetEntropy;
  getUserEntropy: GetEntropy;
  getNonce: GetNonce;
  getUserNonce: GetNonce;
  cleanupEntropy: Cleanup;
  cleanupUserEntropy: Cleanup;
  cleanupNonce: Cleanup;
  cleanupUserNonce: Cleanup;
  providerName(provider: Provider): string;
  providerGet0ProviderCtx(provider: Provider): unknown;
  providerGet0Dispatch(provider: Provider): DispatchTable;
}

function read(bio: Bio, maxLength: number): Uint8Array {
  if (!bio.read) throw new ProvenderError('ERR_IO', 'this BIO cannot be read.');
  return bio.read(maxLength);
}

function write(bio: Bio, bytes: Uint8Array): number {
  if (!bio.write) throw new ProvenderError('ERR_IO', 'this BIO cannot be written.');
  bio.write(bytes);
  return bytes.length;
}

function readLine(bio: Bio, maxLength: number): string {
  const line: number[] = [];
  while (line.length < maxLength && line.at(-1) !== 0x0a) {
    const [byte] = read(bio, 1);
    if (byte === undefined) break;
    line.push(byte);
  }
  return new TextDecoder().decode(Uint8Array.from(line));
}

function raise(provider: Provider, reason: number, detail: string | undefined): ProvenderError {
  const known = provider.active ? provider.reasonStrings().find(({ id }) => id === reason) : undefined;
  const message = [provider.name, known?.text ?? `reason ${reason}`, detail].filter(Boolean).join(': ');
  return new ProvenderError(known?.code ?? 'ERR_PROVIDER_FAILED', message, { provider: provider.name, reason });
}

/** Returns the table of core's functions that a provider is started with. */
export function upcallsFor(libctx: LibCtx, provider: Provider, settings: readonly Param[]): DispatchTable {
  const { hooks } = libctx;
  const facts = [makeParam('openssl-version', version), makeParam('provider-name', provider.name)];
  if (provider.modulePath) facts.push(makeParam('module-filename', provider.modulePath));
  const params = mergeParams(settings, facts);

  function entropy(length: number): Uint8Array {
    const bytes = (hooks.entropy || platformEntropy)(length);
    if (isBytes(bytes) && bytes.length === length) return bytes;
    throw new ProvenderError(
      'ERR_INVALID_ARGUMENT',
      `the context's entropy hook must return the ${length} bytes asked.`,
    );
  }
  const getEntropy: GetEntropy = (_, bits, min, max) => entropy(Math.min(Math.max(Math.ceil(bits / 8), min), max));
  const getNonce: GetNonce = (_, min) => entropy(min);
  const cleanup: Cleanup = (_, bytes) => wipe(bytes);

  const { gettableParams, getParams } = answerParams(() => params);

  return writeTable<CoreFunctions>(CoreIds, {
    gettableParams,
    getParams(handle, request) {
      for (const { key } of request) provider.requested.add(key);
      getParams(handle, request);
    },
    getLibctx: () => libctx,
    vsetError: (_, reason, detail) => raise(provider, reason, detail),
    objCreate: (_, oid, shortName, longName) => libctx.addNames([shortName, longName ?? shortName, oid], provider),
    objAddSigid: (_, name, digest, key) => libctx.addNames([name, digest ? `${key}-${digest}` : key], provider),
    opensslCleanse: (bytes) => wipe(bytes),
    bioNewFile(path) {
      const bytes = host.readFile(path, (size) => checkLimit(libctx.limits, 'fileSize', size, "the file's size"));
      const bio = new MemoryBio(bytes);
      wipe(bytes);
      return bio;
    },
    bioNewMembuf: (bytes) => new MemoryBio(bytes),
    bioReadEx: read,
    bioWriteEx: write,
    bioPuts: (bio, text) => write(bio, new TextEncoder().encode(text)),
    bioGets: readLine,
    bioFree: (bio) => bio.dispose?.(),
    selfTestCb: () =>
      hooks.selfTest &&
      ((event) => {
        const [phase, type, name] = ['st-phase', 'st-type', 'st-desc'].map((key) => `${findParam(event, key)?.data}`);
        return hooks.selfTest?.({ phase: phase as SelfTestEvent['phase'], type, name }) !== false;
      }),
    indicatorCb: () => hooks.indicator && ((type, description) => hooks.indicator?.({ type, description }) !== false),
    getEntropy,
    getUserEntropy: getEntropy,
    getNonce,
    getUserNonce: getNonce,
    cleanupEntropy: cleanup,
    cleanupUserEntropy: cleanup,
    cleanupNonce: cleanup,
    cleanupUserNonce: cleanup,
    providerName: (other) => other.name,
    providerGet0ProviderCtx: (other) => other.provctx,
    providerGet0Dispatch: (other) => other.dispatch,
  });
}
