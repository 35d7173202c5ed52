import { copyBytes, ProvenderError, timingSafeEqual, wipe } from '@provender/core/provider';

/** A key's parts, under the names of their params. */
export interface KeyParts {
  seed?: Uint8Array;
  priv?: Uint8Array;
  pub?: Uint8Array;
}

/** How the parts of a key follow from one another. */
export interface Derivation {
  /** For types whose keys keep the seed that they grew from. */
  expand?(seed: Uint8Array): { readonly priv: Uint8Array; readonly pub: Uint8Array };
  publicOf(priv: Uint8Array): Uint8Array;
}

/** A key whose parts are byte strings. It owns those that it is given, and computes the rest when they are needed. */
export class RawKey {
  readonly #derivation: Derivation;
  #parts: KeyParts;
  #memos: Map<unknown, unknown> | undefined;

  constructor(derivation: Derivation, parts: KeyParts) {
    this.#derivation = derivation;
    this.#parts = parts;
  }

  get hasPrivate(): boolean {
    return Boolean(this.#parts.seed ?? this.#parts.priv);
  }

  get hasPublic(): boolean {
    return this.hasPrivate || this.#parts.pub !== undefined;
  }

  get seed(): Uint8Array | undefined {
    return this.#parts.seed;
  }

  get priv(): Uint8Array {
    const parts = this.#parts;
    if (!parts.priv && parts.seed) Object.assign(parts, this.#derivation.expand?.(parts.seed));
    if (!parts.priv) throw new ProvenderError('ERR_KEY_INCOMPLETE', 'this key has no private part.');
    return parts.priv;
  }

  get pub(): Uint8Array {
    if (this.#parts.pub) return this.#parts.pub;
    const { priv } = this;
    this.#parts.pub ??= this.#derivation.publicOf(priv);
    return this.#parts.pub;
  }

  /** Whether a public key that was computed from `priv` is this key's. If it had none yet, it keeps a copy. */
  confirmPublic(computed: Uint8Array): boolean {
    this.#parts.pub ??= copyBytes(computed);
    return timingSafeEqual(this.#parts.pub, computed);
  }

  /** What a function makes of this key, computed once. Byte strings in the result are wiped with the key. */
  memo<T>(compute: (key: RawKey) => T): T {
    this.#memos ??= new Map();
    if (!this.#memos.has(compute)) this.#memos.set(compute, compute(this));
    return this.#memos.get(compute) as T;
  }

  /** Wipes its secrets, and leaves it with the given parts. */
  reset(parts: KeyParts = {}): void {
    wipe(this.#parts.seed, this.#parts.priv);
    for (const memo of this.#memos?.values() ?? []) wipe(...Object.values(memo ?? {}));
    this.#memos = undefined;
    this.#parts = parts;
  }
}
