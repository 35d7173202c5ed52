import { type Key, KeyManager, type LibCtx } from '@provender/core';
import { isProvenderError, ProvenderError, quote, warnOfUnknownOptions } from '@provender/core/provider';
import { readWebAlgorithm, type WebAlgorithm } from '@provender/rules/jwk';
import { completeRsaAlgorithm } from '@provender/rules/rsa';
import { unsupported } from './platform.js';
import type { CryptoKey, CryptoKeyPair } from './platform-types.js';
import { factsOf, type KeyTypeName, schemeOf, schemeText } from './schemes.js';
import { WebKey } from './web-key.js';

/** A `CryptoKeyPair`, or one half of it. */
export type CryptoKeys = Partial<CryptoKeyPair>;

/** What `key.reference()` returns for a key of this provider. */
interface Reference {
  cryptoKeys(wanted?: WebAlgorithm): Promise<CryptoKeys>;
}

function isCryptoKey(value: unknown): value is CryptoKey {
  return Object.prototype.toString.call(value) === '[object CryptoKey]';
}

/** Returns the key type, and the halves with the private one first. */
function halvesOf(given: unknown): { type: KeyTypeName; halves: CryptoKey[] } {
  const { privateKey, publicKey } = (given ?? {}) as CryptoKeys;
  const halves = isCryptoKey(given) ? [given] : [privateKey, publicKey].filter((half) => half !== undefined);
  const isInPlace = (privateKey?.type ?? 'private') === 'private' && (publicKey?.type ?? 'public') === 'public';
  if (halves.length === 0 || !halves.every(isCryptoKey) || !isInPlace) {
    throw new ProvenderError(
      'ERR_INVALID_ARGUMENT',
      'expected a CryptoKey, or an object with a privateKey and a publicKey.',
    );
  }
  const type = factsOf(schemeOf(halves[0]))?.type;
  if (!type)
    throw unsupported(
      `a Key around a CryptoKey for ${halves[0].algorithm.name}`,
      'A Key is an RSA, EC, Ed25519 or X25519 key.',
    );
  return { type, halves };
}

/** Makes a key of a `CryptoKey` or a pair. `OSSL_FUNC_keymgmt_load`. */
export async function loadCryptoKeys(expected: KeyTypeName, reference: unknown): Promise<WebKey> {
  const { type, halves } = halvesOf(reference);
  if (type !== expected)
    throw new ProvenderError('ERR_KEY_MISMATCH', `this CryptoKey is of the type ${type}, not ${expected}.`);
  const key = await WebKey.around(type, halves);
  const kinds = halves.map(
    (half) => `${schemeText(schemeOf(half))} ${(half.algorithm as { namedCurve?: string }).namedCurve}`,
  );
  // A half whose usages allow no pair test cannot be used at all. `validate` still does not pass such a pair.
  const isUntestable = (error: unknown): boolean => isProvenderError(error, 'ERR_UNSUPPORTED');
  if (new Set(kinds).size === 1 && (await key.isPair().catch(isUntestable))) return key;
  throw new ProvenderError('ERR_KEY_MISMATCH', 'these two CryptoKeys are not a pair.');
}

/** Returns the object through which `toCryptoKeys` reaches a key's `CryptoKey`s. */
export function referenceOf(key: WebKey): Reference {
  return {
    async cryptoKeys({ name = key.scheme.name, hash = key.scheme.hash, namedCurve } = {}) {
      const facts = factsOf({ name });
      if (facts?.type !== key.type) {
        throw new ProvenderError('ERR_KEY_MISMATCH', `${quote(name)} is no WebCrypto algorithm for ${key.type} keys.`);
      }
      if (key.namedCurve && (namedCurve ?? key.namedCurve) !== key.namedCurve) {
        throw new ProvenderError('ERR_KEY_MISMATCH', `this key is on the curve ${key.namedCurve}.`);
      }
      const scheme = { name: facts.name, hash: facts.padding && hash };
      const keys: CryptoKeys = {};
      for (const half of ['private', 'public'] as const) {
        if (key.has(half)) keys[`${half}Key`] = await key.anyCryptoKey(scheme, half);
      }
      return keys;
    },
  };
}

/**
 * Makes a `Key` of an application's own `CryptoKey` or pair, which stays in WebCrypto and may be non-extractable. The
 * provider must be loaded in the context. It rejects with `ERR_KEY_MISMATCH` if two halves do not belong together. An
 * RSA key uses its algorithm's padding and hash by default. To copy an extractable `CryptoKey` into any provider, use
 * `fromCryptoKey` from `provender`.
 */
export async function fromCryptoKeys(libctx: LibCtx, keys: CryptoKey | CryptoKeys): Promise<Key> {
  const manager = await KeyManager.fetchAsync(libctx, halvesOf(keys).type, 'provider=webcrypto');
  if (!isCryptoKey(keys)) {
    const halves = ['privateKey', 'publicKey'] as const;
    const missing = halves.filter((half) => !keys[half]);
    warnOfUnknownOptions(libctx, 'fromCryptoKeys', keys, halves, missing);
  }
  return manager.loadAsync(keys);
}

/**
 * Resolves to the `CryptoKey`s of a key that this provider holds, even a non-extractable one. By default they are for
 * the key's own algorithm and hash. `algorithm` chooses others, and may be a `CryptoKey`'s `algorithm`. For a key of any
 * other provider, use `toCryptoKey` from `provender`, which exports the key and imports one half into WebCrypto.
 */
export function toCryptoKeys(
  key: Key,
  algorithm?: { readonly name: string; readonly hash?: string },
): Promise<CryptoKeys>;
/** As the other form, with the algorithm as a name, or its hash as an object. */
export function toCryptoKeys(
  key: Key,
  algorithm?: { readonly name: string; readonly hash?: string | { readonly name: string } } | string,
): Promise<CryptoKeys>;
export async function toCryptoKeys(
  key: Key,
  algorithm?: { readonly name: string; readonly hash?: string | { readonly name: string } } | string,
): Promise<CryptoKeys> {
  const reference = key?.reference?.() as Partial<Reference> | undefined;
  if (!reference?.cryptoKeys) {
    const message =
      'this is not a Key of the webcrypto provider. Generate, import or decode it with the query "provider=webcrypto".';
    throw new ProvenderError('ERR_KEY_MISMATCH', message);
  }
  const asked = readWebAlgorithm(key.libctx, 'toCryptoKeys', algorithm);
  return reference.cryptoKeys(key.is('RSA') ? await completeRsaAlgorithm(key, asked) : asked);
}
