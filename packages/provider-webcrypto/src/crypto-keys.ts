import { type Key, KeyManager, type LibCtx } from '@provender/core';
import { ProvenderError, quote } from '@provender/core/provider';
import { isPair } from './pair-check.js';
import { unsupported } from './platform.js';
import type { CryptoKey, CryptoKeyPair } from './platform-types.js';
import { factsOf, type KeyTypeName, type Scheme, schemeOf, schemeText } from './schemes.js';
import { WebKey } from './web-key.js';

/** A `CryptoKeyPair`, or one half of it. */
export type CryptoKeys = Partial<CryptoKeyPair>;

/** What `key.reference()` gives for a key of this provider. */
interface Reference {
  cryptoKeys(scheme: Scheme | undefined): Promise<CryptoKeys>;
}

function isCryptoKey(value: unknown): value is CryptoKey {
  return Object.prototype.toString.call(value) === '[object CryptoKey]';
}

/** The private key first. */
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

/** `OSSL_FUNC_keymgmt_load`, for a `CryptoKey` or a pair. */
export async function loadCryptoKeys(expected: KeyTypeName, reference: unknown): Promise<WebKey> {
  const { type, halves } = halvesOf(reference);
  if (type !== expected)
    throw new ProvenderError('ERR_KEY_MISMATCH', `this CryptoKey is of the type ${type}, not ${expected}.`);
  const key = await WebKey.around(type, halves);
  if (new Set(halves.map((half) => schemeText(schemeOf(half)))).size === 1 && (await isPair(key))) return key;
  throw new ProvenderError('ERR_KEY_MISMATCH', 'these two CryptoKeys are not a pair.');
}

/** What `toCryptoKeys` gets a key's `CryptoKey`s through. */
export function referenceOf(key: WebKey): Reference {
  return {
    async cryptoKeys(wanted = key.scheme) {
      const facts = factsOf(wanted);
      if (facts?.type !== key.type) {
        throw new ProvenderError(
          'ERR_KEY_MISMATCH',
          `${quote(wanted.name)} is no WebCrypto algorithm for ${key.type} keys.`,
        );
      }
      const scheme = { name: facts.name, hash: facts.padding && (wanted.hash?.toUpperCase() ?? key.scheme.hash) };
      const keys: CryptoKeys = {};
      for (const half of ['private', 'public'] as const) {
        if (key.has(half)) keys[`${half}Key`] = key.held(scheme, half) ?? (await key.cryptoKey(scheme, half));
      }
      return keys;
    },
  };
}

/** Makes a `Key` of an application's own `CryptoKey` or pair. The provider must be loaded in the context. */
export async function fromCryptoKeys(libctx: LibCtx, keys: CryptoKey | CryptoKeys): Promise<Key> {
  const manager = await KeyManager.fetchAsync(libctx, halvesOf(keys).type, 'provider=webcrypto');
  return manager.loadAsync(keys);
}

/** The `CryptoKey`s of a key that this provider holds: by default those it was made of, or else those for an algorithm. */
export async function toCryptoKeys(
  key: Key,
  algorithm?: { readonly name: string; readonly hash?: string },
): Promise<CryptoKeys> {
  const reference = key?.reference?.() as Partial<Reference> | undefined;
  if (reference?.cryptoKeys) return reference.cryptoKeys(algorithm);
  const message =
    'this is not a Key of the webcrypto provider. Generate, import or decode it with the query "provider=webcrypto".';
  throw new ProvenderError('ERR_KEY_MISMATCH', message);
}
