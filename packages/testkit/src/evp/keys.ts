import { isProvenderError, Key, type LibCtx } from '@provender/core';
import { describeError } from '../failure.js';
import { Fault, Skip } from './outcome.js';
import type { Directive } from './parse.js';
import { bytesOf } from './stanza.js';

type Shelf = 'private' | 'public';

/** The directives that define a key, and where it is kept. A private and a public key may share a name. */
export const keyDirectives: ReadonlyMap<string, Shelf> = new Map([
  ['PrivateKey', 'private'],
  ['PrivateKeyRaw', 'private'],
  ['PublicKey', 'public'],
  ['PublicKeyRaw', 'public'],
  ['ParamKey', 'public'],
]);

/** Whether an error says that a key's type or curve is not offered. */
export function isKeyUnsupported(error: unknown): boolean {
  return ['ERR_FETCH_UNSUPPORTED', 'ERR_UNSUPPORTED', 'ERR_KEY_TYPE_UNKNOWN'].some((code) =>
    isProvenderError(error, code as `ERR_${string}`),
  );
}

/** A key from its raw bytes: `EVP_PKEY_new_raw_private_key_ex`, `EVP_PKEY_new_raw_public_key_ex`. */
export function rawKey(libctx: LibCtx, type: string, shelf: Shelf, bytes: Uint8Array, query?: string): Promise<Key> {
  return Key.importAsync(libctx, type, shelf === 'private' ? { priv: bytes } : { pub: bytes }, { query });
}

/** The keys of one file. For one that could not be made, it keeps what becomes of the cases that use it. */
export class KeyRing {
  readonly #keys = new Map<string, Key | Skip | Fault>();

  set(shelf: Shelf, name: string, key: Key | Skip | Fault): void {
    const earlier = this.#keys.get(`${shelf} ${name}`);
    if (earlier && !(earlier instanceof Error)) {
      if (key instanceof Skip) return;
      earlier.dispose();
    }
    this.#keys.set(`${shelf} ${name}`, key);
  }

  /** A private key also serves where a public one is wanted. */
  get(shelf: Shelf, name: string | undefined): Key {
    const key = this.#keys.get(`${shelf} ${name}`) ?? this.#keys.get(`private ${name}`);
    if (!key) throw new Fault(name === undefined ? 'no key is named' : `there is no ${shelf} key ${name}`);
    if (key instanceof Error) throw key;
    return key;
  }

  /** Reads a key's stanza, unless `admit` throws. It throws `Fault` if the key is broken. */
  async define(libctx: LibCtx, head: Directive, query: string | undefined, admit: () => void): Promise<void> {
    const shelf = keyDirectives.get(head.name) ?? 'private';
    const [name, type = '', ...hex] = head.pem === undefined ? head.value.split(':') : [head.value];
    try {
      admit();
      const key = await (head.pem === undefined
        ? rawKey(libctx, type, shelf, bytesOf({ name: head.name, value: hex.join(':') }), query)
        : Key.decodeAsync(libctx, head.pem, {
            query,
          }));
      this.set(shelf, name, key);
    } catch (error) {
      if (error instanceof Skip) return this.set(shelf, name, error);
      if (isKeyUnsupported(error)) return this.set(shelf, name, new Skip(describeError(error)));
      const fault = new Fault(`cannot read the key ${name}: ${describeError(error)}`);
      this.set(shelf, name, fault);
      throw fault;
    }
  }

  dispose(): void {
    for (const key of this.#keys.values()) if (!(key instanceof Error)) key.dispose();
  }
}
