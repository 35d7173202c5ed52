import { runAsync, runSync, type Task } from '../async/task.js';
import { MemoryBio } from '../bio/bio.js';
import { copyBytes, wipe } from '../bytes/bytes.js';
import { busyError } from '../chain/passphrase.js';
import type { LibCtx } from '../context/libctx.js';
import { type DecodeInput, readInput } from '../decode/decode-input.js';
import type { Decoded, DecodeRun } from '../decode/decode-run.js';
import { Decoding } from '../decode/decoding.js';
import { type KeySource, keyFromObject } from '../decode/make-key.js';
import type { AbstractObject, DataObject } from '../dispatch/object.js';
import { disposedError, wrongArgument } from '../errors/arguments.js';
import { isProvenderError, ProvenderError } from '../errors/error.js';
import { requireOptions } from '../errors/options.js';
import { quote } from '../errors/wording.js';
import { Key } from '../key/key.js';
import type { StoreEntry, StoreOptions } from './entry.js';
import { attachBio, deleteUri, openUri, type Source } from './source.js';

/** An open URI, and the file of it that is being decoded. */
interface Level {
  readonly source: Source;
  readonly uri: string | undefined;
  run?: DecodeRun | undefined;
  hasFound?: boolean;
}

const KINDS = ['private', 'public', 'parameters', 'certificate', 'crl', 'name'];

/** Passing these over spares a caller who wants only certificates the key's passphrase. */
function isWrappedKey({ object }: Decoded): boolean {
  return object.kind === 'data' && (object.dataType !== undefined || /privatekeyinfo$/i.test(object.structure ?? ''));
}

type AttachOptions = StoreOptions & { readonly scheme?: string };

const STORE_OPTIONS = ['passphrase', 'strict', 'onRepair', 'query', 'expect', 'depth', 'params', 'scheme'] as const;

function* withDecoding<T>(libctx: LibCtx, options: StoreOptions, use: (decoding: Decoding) => Task<T>): Task<T> {
  const { passphrase, query, strict, onRepair, expect } = requireOptions<AttachOptions>(options, STORE_OPTIONS);
  if (expect !== undefined && !KINDS.includes(expect))
    throw wrongArgument('"expect"', `one of ${KINDS.join(', ')}`, expect);
  const decoding = new Decoding(libctx, { passphrase, query, strict, onRepair });
  decoding.expect = expect;
  try {
    return yield* use(decoding);
  } catch (error) {
    decoding.dispose();
    throw error;
  }
}

function remove(libctx: LibCtx, uri: string, options: StoreOptions, canWait: boolean): Task<void> {
  return withDecoding(libctx, options, function* (decoding) {
    yield* deleteUri(decoding, uri, options.params, canWait);
    decoding.dispose();
  });
}

/** The keys, parameters and certificates behind a URI or a path: `OSSL_STORE_CTX`. Iterating over it uses it up. */
export class Store implements Iterable<StoreEntry>, AsyncIterable<StoreEntry>, Disposable {
  readonly #decoding: Decoding;
  readonly #expect: StoreOptions['expect'];
  readonly #depth: number;
  #levels: Level[] | undefined;
  #isLoading = false;

  private constructor(decoding: Decoding, source: Source, { expect, depth = 1 }: StoreOptions) {
    this.#decoding = decoding;
    this.#expect = expect;
    this.#depth = expect === 'name' ? 0 : depth;
    this.#levels = [{ source, uri: undefined }];
  }

  /** `OSSL_STORE_open_ex`. */
  static open(libctx: LibCtx, uri: string, options: StoreOptions = {}): Store {
    return runSync(Store.#open(libctx, uri, options, false));
  }

  /** `open` for async calls. */
  static openAsync(libctx: LibCtx, uri: string, options: StoreOptions = {}): Promise<Store> {
    return runAsync(Store.#open(libctx, uri, options, true));
  }

  /** A store over a bundle in memory, read by the loader of a scheme, by default `file`: `OSSL_STORE_attach`. */
  static attach(libctx: LibCtx, input: DecodeInput, options: AttachOptions = {}): Store {
    const bytes = readInput(libctx, input);
    const bio = new MemoryBio(bytes);
    wipe(bytes);
    return runSync(
      withDecoding(libctx, options, function* (decoding) {
        const source = yield* attachBio(decoding, options.scheme ?? 'file', bio, options.params, false);
        return new Store(decoding, source, options);
      }),
    );
  }

  /** Removes what a URI names, if its loader can: `OSSL_STORE_delete`. */
  static delete(libctx: LibCtx, uri: string, options: StoreOptions = {}): void {
    runSync(remove(libctx, uri, options, false));
  }

  /** `delete` for async calls. */
  static deleteAsync(libctx: LibCtx, uri: string, options: StoreOptions = {}): Promise<void> {
    return runAsync(remove(libctx, uri, options, true));
  }

  static #open(libctx: LibCtx, uri: string, options: StoreOptions, canWait: boolean): Task<Store> {
    return withDecoding(libctx, options, function* (decoding) {
      return new Store(decoding, yield* openUri(decoding, uri, options.params, canWait), options);
    });
  }

  /** The next entry, or nothing at the end. After a failure, the next call goes on past it: `OSSL_STORE_load`. */
  load(): StoreEntry | undefined {
    return runSync(this.#load(false));
  }

  /** `load` for async calls. */
  loadAsync(): Promise<StoreEntry | undefined> {
    return runAsync(this.#load(true));
  }

  *[Symbol.iterator](): Iterator<StoreEntry> {
    try {
      for (let entry = this.load(); entry; entry = this.load()) yield entry;
    } finally {
      this.dispose();
    }
  }

  async *[Symbol.asyncIterator](): AsyncIterator<StoreEntry> {
    try {
      for (let entry = await this.loadAsync(); entry; entry = await this.loadAsync()) yield entry;
    } finally {
      this.dispose();
    }
  }

  /** Keys that it gave go on working: `OSSL_STORE_close`. */
  dispose(): void {
    const levels = this.#levels ?? [];
    this.#levels = undefined;
    this.#decoding.dispose();
    for (const { run, source } of levels.splice(0).reverse()) {
      run?.dispose();
      source.close();
    }
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  *#load(canWait: boolean): Task<StoreEntry | undefined> {
    const levels = this.#levels;
    if (!levels) throw disposedError('Store');
    if (this.#isLoading) throw busyError();
    this.#isLoading = true;
    try {
      return yield* this.#nextEntry(levels, canWait);
    } catch (error) {
      const level = levels.at(-1);
      if (!level?.run || level.uri === undefined || !isProvenderError(error)) throw error;
      throw new ProvenderError(error.code, `${quote(level.uri)}: ${error.message}`, { cause: error });
    } finally {
      this.#isLoading = false;
    }
  }

  *#nextEntry(levels: Level[], canWait: boolean): Task<StoreEntry | undefined> {
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      const found = yield* this.#nextObject(level, canWait);
      if (!found) {
        levels.pop()?.source.close();
        continue;
      }
      const { object, source } = found;
      if (object.kind === 'name' && levels.length <= this.#depth) {
        levels.push({ source: yield* openUri(this.#decoding, object.uri, undefined, canWait), uri: object.uri });
        continue;
      }
      if (this.#expect && this.#expect !== (object.kind === 'key' ? object.part : object.kind)) continue;
      const where = { description: object.description, uri: level.uri };
      if (object.kind === 'name') return { kind: 'name', ...where, uri: object.uri };
      if (object.kind !== 'key') return { kind: object.kind, der: copyBytes(object.data), ...where };
      const { libctx, options } = this.#decoding;
      const key = new Key(yield* keyFromObject(libctx, object, source, options.query, canWait));
      return { kind: object.part, key, ...where };
    }
    return undefined;
  }

  *#nextObject(
    level: Level,
    canWait: boolean,
  ): Task<{ object: Exclude<AbstractObject, DataObject>; source: KeySource } | undefined> {
    for (;;) {
      const { run } = level;
      if (run) {
        const decoded = yield* run.next(canWait);
        if (decoded) {
          const implementation = decoded.chain[decoded.chain.length - 1];
          level.hasFound = true;
          return {
            object: decoded.object,
            source: { implementation, ctx: this.#decoding.contexts.of(implementation) },
          };
        }
        run.dispose();
        level.run = undefined;
        // A folder may hold other files, but a file that was asked for by name must be understood.
        if (run.passedOver && !level.hasFound && level.uri === undefined) throw run.passedOver;
      }
      const object = yield* level.source.next(canWait);
      if (object?.kind !== 'data') return object && { object, source: level.source };
      const wantsCertificates = this.#expect !== 'private' && this.#expect !== 'public';
      const { wantsKeys } = this.#decoding;
      level.run = this.#decoding.start(object.data, wantsCertificates, wantsKeys ? undefined : isWrappedKey, object);
    }
  }
}
