// Rules for files that hold several entries: PKCS#12, Java keystores, sets of keys and DNS zones.
import { type DataObject, isProvenderError, ProvenderError } from '@provender/core/provider';

let failures: WeakMap<Uint8Array, ProvenderError> | undefined;

/**
 * Returns an object in place of an entry that cannot be read. Core passes it back to the decoder of `format`, which
 * calls `throwIfFailedEntry`. So reading one key fails, and a store reports the entry and can go on to the next. An
 * error that concerns the whole file is thrown at once.
 */
export function failedEntry(format: string, error: unknown): DataObject {
  if (!isProvenderError(error) || error.code === 'ERR_LIMIT_EXCEEDED' || error.code === 'ERR_ASYNC_ONLY') throw error;
  const data = new Uint8Array(0);
  failures ??= new WeakMap();
  failures.set(data, error);
  return { kind: 'data', format, data };
}

/** Throws the error of an object that `failedEntry` made. */
export function throwIfFailedEntry({ data }: DataObject): void {
  const error = failures?.get(data);
  if (error) throw error;
}

/** Returns the error for a keystore with nothing but symmetric keys. `what` is such as "the PKCS#12 file". */
export function onlySecretKeys(what: string): ProvenderError {
  return new ProvenderError(
    'ERR_KEY_TYPE_UNKNOWN',
    `${what} has only a symmetric key (a secret key entry), and no private key, public key or certificate.\n  ` +
      'Get its bytes in Java with KeyStore.getKey(alias, password).getEncoded(), and pass them to a Cipher or a Mac.',
  );
}

/** Returns the error for a file with several keys, none of which may be preferred. `reason` says what it holds. */
export function ambiguousEntries(reason: string): ProvenderError {
  return new ProvenderError(
    'ERR_KEY_AMBIGUOUS',
    `${reason}.\n  Go through its entries with a store: Store.attach(libctx, input), or Store.open(libctx, path).`,
  );
}
