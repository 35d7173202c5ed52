import { isProvenderError, Key, type LibCtx } from '@provender/core';
import { describeError } from '../failure.js';
import { CaseFailure, Skip } from './outcome.js';
import type { Directive } from './parse.js';
import { bytesOf } from './stanza.js';

type KeyPart = 'private' | 'public';

/** The directives that define a key, and which part each defines. A private and a public key may share a name. */
export const keyDirectives: ReadonlyMap<string, KeyPart> = new Map([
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

/** Imports a key from its raw bytes: `EVP_PKEY_new_raw_private_key_ex`, `EVP_PKEY_new_raw_public_key_ex`. */
export function rawKey(libctx: LibCtx, type: string, part: KeyPart, bytes: Uint8Array, query?: string): Promise<Key> {
  return Key.importAsync(libctx, type, part === 'private' ? { priv: bytes } : { pub: bytes }, { query });
}

/** The keys of one file. For a key that could not be made, it keeps the error to throw in the cases that use it. */
export class KeyRing {
  readonly #keys = new Map<string, Key | Skip | CaseFailure>();

  set(part: KeyPart, name: string, key: Key | Skip | CaseFailure): void {
    const earlier = this.#keys.get(`${part} ${name}`);
    if (earlier && !(earlier instanceof Error)) {
      if (key instanceof Skip) return;
      earlier.dispose();
    }
    this.#keys.set(`${part} ${name}`, key);
  }

  /** Returns a key by name. A private key is also accepted where a public one is wanted. */
  get(part: KeyPart, name: string | undefined): Key {
    const key = this.#keys.get(`${part} ${name}`) ?? this.#keys.get(`private ${name}`);
    if (!key) throw new CaseFailure(name === undefined ? 'no key is named' : `there is no ${part} key ${name}`);
    if (key instanceof Error) throw key;
    return key;
  }

  /** Reads a key's stanza, unless `requireRunnable` throws. It throws `CaseFailure` if the key is broken. */
  async define(libctx: LibCtx, head: Directive, query: string | undefined, requireRunnable: () => void): Promise<void> {
    const part = keyDirectives.get(head.name) ?? 'private';
    const [name, type = '', ...hex] = head.pem === undefined ? head.value.split(':') : [head.value];
    try {
      requireRunnable();
      const key = await (head.pem === undefined
        ? rawKey(libctx, type, part, bytesOf({ name: head.name, value: hex.join(':') }), query)
        : Key.decodeAsync(libctx, head.pem, {
            query,
          }));
      this.set(part, name, key);
    } catch (error) {
      if (error instanceof Skip) return this.set(part, name, error);
      if (isKeyUnsupported(error)) return this.set(part, name, new Skip(describeError(error)));
      const fault = new CaseFailure(`cannot read the key ${name}: ${describeError(error)}`);
      this.set(part, name, fault);
      throw fault;
    }
  }

  dispose(): void {
    for (const key of this.#keys.values()) if (!(key instanceof Error)) key.dispose();
  }
}
