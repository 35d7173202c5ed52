import { type Task, wait } from '../async/task.js';
import { wipe } from '../bytes/bytes.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import { type KeyManagerFunctions, keyManagerOperation, Select } from '../dispatch/key-manager.js';
import { disposedError } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';
import type { Param } from '../params/param.js';
import type { Provider } from '../provider/provider.js';

export type Manager = Implementation<KeyManagerFunctions>;

interface Copy {
  readonly manager: Manager;
  readonly keydata: unknown;
  readonly selection: number;
}

/** Makes a provider's key from params. */
export function* importKeydata(manager: Manager, selection: number, params: readonly Param[]): Task<unknown> {
  const { functions } = manager;
  if (!functions.import) throw manager.unsupported('import a key');
  const blank = functions.new?.(manager.provctx);
  try {
    return (yield* wait(functions.import(blank, selection, params))) ?? blank;
  } catch (error) {
    functions.free(blank);
    throw error;
  }
}

export function wipeParams(params: readonly Param[]): void {
  for (const { data } of params) wipe(data);
}

/** A key inside the provider that holds it, and the copies of it that other providers have been given. */
export class KeyHandle {
  readonly manager: Manager;
  /** The query that the key was made with, which its operations use unless they are given another. */
  readonly query: string | undefined;
  /** Grows when copies are freed that contexts may be using. */
  revision = 0;
  /** Moves to other providers that are under way. */
  readonly #moves = new Map<Provider, Promise<void>>();
  #keydata: unknown;
  #copies: Copy[] | undefined = [];

  constructor(manager: Manager, keydata: unknown, query: string | undefined) {
    this.manager = manager;
    this.query = query;
    this.#keydata = keydata;
  }

  get libctx(): LibCtx {
    return this.manager.libctx;
  }

  get keydata(): unknown {
    this.#liveCopies();
    return this.#keydata;
  }

  has(selection: number): boolean {
    return Boolean(this.manager.functions.has(this.keydata, selection));
  }

  /** The largest selection that it has: the whole key, its public half, or its parameters. */
  get contents(): number {
    if (this.has(Select.privateKey)) return Select.all;
    return Select.allParameters | (this.has(Select.publicKey) ? Select.publicKey : 0);
  }

  /** The caller owns the result, and wipes it with `wipeParams`. */
  *export(selection: number): Task<Param[]> {
    const { functions, provider, names } = this.manager;
    if (!functions.export) {
      const message = `the provider ${quote(provider.name)} does not let its ${names[0]} keys be exported.`;
      throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', message, { provider: provider.name });
    }
    const params = yield* wait(functions.export(this.keydata, selection));
    this.#liveCopies();
    // A provider may hand out views of its own key.
    return params.map(({ isCopy, ...param }) =>
      typeof param.data === 'object' && !isCopy ? { ...param, data: new Uint8Array(param.data) } : param,
    );
  }

  /** The key manager for this type of key in a provider. */
  managerIn(libctx: LibCtx, provider: Provider): Manager | undefined {
    if (provider === this.manager.provider) return this.manager;
    for (const name of this.manager.names) {
      const manager = libctx.offers(keyManagerOperation, name).find((offer) => offer.provider === provider);
      if (manager) return manager;
    }
    return undefined;
  }

  /** The key as the provider of an implementation knows it. It is exported and imported at most once. */
  *keydataFor(target: Implementation, selection: number): Task<unknown> {
    const { provider } = target;
    if (provider === this.manager.provider) return this.keydata;
    for (let move = this.#moves.get(provider); move; move = this.#moves.get(provider)) yield move;
    const known = this.#liveCopies().find(
      (copy) => copy.manager.provider === provider && !(selection & ~copy.selection),
    );
    if (known) return known.keydata;

    const manager = this.managerIn(target.libctx, provider);
    if (!manager) {
      const message = `${target.subject} of the provider ${quote(provider.name)} does not take ${this.manager.names[0]} keys.`;
      throw new ProvenderError('ERR_KEY_MISMATCH', message);
    }
    let params: Param[] = [];
    let endMove = (): void => {};
    this.#moves.set(
      provider,
      new Promise((resolve) => {
        endMove = resolve;
      }),
    );
    try {
      params = yield* this.export(selection);
      const keydata = yield* importKeydata(manager, selection, params);
      if (!this.#copies) manager.functions.free(keydata);
      this.#dropCopies((copy) => !copy.manager.provider.active);
      this.#liveCopies().push({ manager, keydata, selection });
      return keydata;
    } finally {
      wipeParams(params);
      this.#moves.delete(provider);
      endMove();
    }
  }

  /** Call this when the key has changed. */
  forgetCopies(): void {
    if (this.#liveCopies().length > 0) this.revision++;
    this.#dropCopies(() => true);
  }

  dispose(): void {
    if (!this.#copies) return;
    const keydata = this.#keydata;
    this.forgetCopies();
    this.#copies = undefined;
    this.#keydata = undefined;
    this.manager.functions.free(keydata);
  }

  #liveCopies(): Copy[] {
    if (!this.#copies) throw disposedError('key');
    return this.#copies;
  }

  #dropCopies(isStale: (copy: Copy) => boolean): void {
    const copies = this.#liveCopies();
    this.#copies = copies.filter((copy) => !isStale(copy));
    for (const copy of copies.filter(isStale)) copy.manager.functions.free(copy.keydata);
  }
}

/** What the operations see of a `Key`. */
export interface HasKeyHandle {
  /** @internal */
  readonly handle: KeyHandle;
  /** The key's type. */
  readonly type: string;
}
