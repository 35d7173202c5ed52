import {
  type Implementation,
  KeyManager,
  type Param,
  type ProvenderError,
  type Provider,
  Select,
} from '@provender/core';
import { type KeyManagerFunctions, wipe } from '@provender/core/provider';
import { isUnsupported } from './lanes.js';

export type Manager = Implementation<KeyManagerFunctions>;

/** A key as one provider holds it. */
export interface Held {
  readonly manager: Manager;
  readonly keydata: unknown;
}

export function importInto(manager: Manager, selection: number, params: readonly Param[]): Held {
  const { functions } = manager;
  if (!functions.import) throw manager.unsupported('import a key');
  const blank = functions.new?.(manager.provctx);
  try {
    return { manager, keydata: functions.import(blank, selection, params) ?? blank };
  } catch (error) {
    functions.free(blank);
    throw error;
  }
}

export function copyInto(manager: Manager, from: Held): Held {
  const { has, export: exportKey } = from.manager.functions;
  const parts = [Select.privateKey, Select.publicKey].filter((part) => has(from.keydata, part));
  const selection = parts.reduce((all: number, part) => all | part, Select.allParameters);
  if (!exportKey) throw from.manager.unsupported('export a key');
  const exported = exportKey(from.keydata, selection) as readonly (Param & { readonly isCopy?: boolean })[];
  // Views of the provider's own key are copied. What it has copied already is ours to wipe.
  const params = exported.map(({ isCopy, ...param }) =>
    typeof param.data === 'object' && !isCopy ? { ...param, data: new Uint8Array(param.data) } : param,
  );
  try {
    return importInto(manager, selection, params);
  } finally {
    for (const { data } of params) wipe(data);
  }
}

/** A key of the `auto` provider. Its home answers for it, and every other provider gets a copy when first needed. */
export class RoutedKey {
  readonly home: Held;
  /** A provider that refused the key keeps its refusal here, so that it is not asked again. */
  readonly #copies = new Map<Provider, Held | ProvenderError>();

  constructor(home: Held, copy?: Held) {
    this.home = home;
    if (copy) this.#copies.set(copy.manager.provider, copy);
  }

  /** The key as the provider of an implementation knows it. It throws `ERR_UNSUPPORTED` if that cannot take it. */
  keydataFor(target: Implementation): unknown {
    if (target.provider === this.home.manager.provider) return this.home.keydata;
    const copy = this.#copies.get(target.provider) ?? this.#copyTo(target);
    if (copy instanceof Error) throw copy;
    return copy.keydata;
  }

  forgetCopies(): void {
    for (const copy of this.#copies.values()) if (!(copy instanceof Error)) copy.manager.functions.free(copy.keydata);
    this.#copies.clear();
  }

  free(): void {
    this.forgetCopies();
    this.home.manager.functions.free(this.home.keydata);
  }

  #copyTo(target: Implementation): Held | ProvenderError {
    const [type] = this.home.manager.names;
    const manager = target.libctx.offers(KeyManager, type).find(({ provider }) => provider === target.provider);
    let copy: Held | ProvenderError;
    try {
      copy = manager ? copyInto(manager, this.home) : target.unsupported(`take ${type} keys`);
    } catch (error) {
      if (!isUnsupported(error)) throw error;
      copy = error as ProvenderError;
    }
    this.#copies.set(target.provider, copy);
    return copy;
  }
}
