import type { Passphrase } from '../chain/passphrase.js';
import type { ReadOptions } from '../decode/decode-session.js';
import type { Key } from '../key/key.js';
import type { ParamsInput } from '../params/param.js';

/** One thing in a store: `OSSL_STORE_INFO`. The caller owns the key. Certificates and CRLs are DER. */
export type StoreEntry = {
  /** Its label or comment. */
  readonly description: string | undefined;
  /** Where it was found, if that is not the URI that was opened, such as a file in the folder. */
  readonly uri: string | undefined;
} & (
  | { readonly kind: 'private' | 'public' | 'parameters'; readonly key: Key }
  | { readonly kind: 'certificate' | 'crl'; readonly der: Uint8Array }
  | { readonly kind: 'name'; readonly uri: string }
);

/** How to open a store. */
export interface StoreOptions extends ReadOptions {
  /** A passphrase or PIN. A callback is called at most once for the whole store. */
  readonly passphrase?: Passphrase | undefined;
  /** Give only entries of this kind: `OSSL_STORE_expect`. */
  readonly expect?: StoreEntry['kind'] | undefined;
  /** How many levels of names to open, by default 1: the files in a folder. With 0, as in OpenSSL, it lists them. */
  readonly depth?: number | undefined;
  /** For the loader. */
  readonly params?: ParamsInput | undefined;
}
