import type { KeyObject as NativeKeyObject } from 'node:crypto';
import { Key, type LibCtx } from '@provender/core';
import { type Options, requireChoice, requireObject } from '../calls/arguments.js';
import { isBinary, toBytes } from '../calls/bytes.js';
import { type Failure, invalidType, type Translation, translating } from '../calls/errors.js';
import { warnOfIgnoredOptions } from '../calls/options.js';
import { passphraseOf, typesFor } from './export.js';
import { keyInContext } from './foreign-keys.js';
import { readJwk } from './jwk.js';
import { AsymmetricKeyObject, asKeyObject, wrongKeyObjectType } from './key-object.js';

/** A key, and the options that came in the same argument, such as "padding". */
export interface KeyArgument {
  readonly key: Key;
  readonly options: Options;
}

const noPassphrase: Record<'pem' | 'der', Failure> = {
  pem: [Error, 'ERR_OSSL_CRYPTO_INTERRUPTED_OR_CANCELLED', 'Passphrase required for encrypted key'],
  der: [TypeError, 'ERR_MISSING_PASSPHRASE', 'Passphrase required for encrypted key'],
};

const unreadable: Translation = {
  ERR_PASSPHRASE_WRONG: [Error, 'ERR_OSSL_BAD_DECRYPT', 'bad decrypt'],
  otherwise: [Error, 'ERR_OSSL_UNSUPPORTED', 'Failed to read the key'],
};

/** Avoids `instanceof`, because a `Key` may come from another copy of core. */
function isKey(value: unknown): value is Key {
  return typeof (value as Partial<Key> | undefined)?.newSignatureCtx === 'function';
}

/**
 * Returns the key in a key object (ours or Node's), a `CryptoKey` or a `Key`, and `undefined` for any other value. A
 * private key is also accepted as a public one.
 */
export function keyInObject(libctx: LibCtx, value: unknown, part: 'public' | 'private'): Key | undefined {
  const object = isKey(value) ? new AsymmetricKeyObject(value) : asKeyObject(value);
  if (!object) return undefined;
  if (object.type !== 'private' && object.type !== part) {
    throw wrongKeyObjectType(object.type, part === 'public' ? 'private or public' : part);
  }
  const source =
    object instanceof AsymmetricKeyObject ? AsymmetricKeyObject.keyOf(object) : (object as NativeKeyObject);
  return translating(unreadable, () => keyInContext(libctx, source));
}

function decode(libctx: LibCtx, options: Options, selection: 'public' | 'private'): Key {
  const { key, format: given = 'pem', type } = options;
  if (given === 'jwk') return readJwk(libctx, requireObject(key, 'key.key'), selection === 'private');
  const bytes = toBytes(key, 'key.key', options.encoding);
  const format = requireChoice(given, 'options.format', ['pem', 'der']);
  if (format === 'der' || type !== undefined) {
    requireChoice(type, 'options.type', [...new Set([...typesFor[selection], ...typesFor.private])]);
  }
  const passphrase = options.passphrase === undefined ? undefined : passphraseOf(options);
  const structure = format === 'der' && type === 'spki' ? 'SubjectPublicKeyInfo' : undefined;
  return translating({ ...unreadable, ERR_PASSPHRASE_REQUIRED: noPassphrase[format] }, () =>
    Key.decode(libctx, bytes, { input: format, structure, selection, passphrase }),
  );
}

/** Reads a key in any of the forms that Node's functions take. */
export function readKeyArgument(libctx: LibCtx, input: unknown, part: 'public' | 'private'): KeyArgument {
  const isBare = typeof input === 'string' || isBinary(input) || isKey(input) || asKeyObject(input);
  if (!isBare && (typeof input !== 'object' || input === null)) {
    throw invalidType('key', 'a string, a Buffer, a KeyObject or an object with the property "key"', input);
  }
  const options = isBare ? { key: input } : (input as Options);
  if (!isBare) warnOfIgnoredOptions(libctx, 'a key argument', options);
  const key = keyInObject(libctx, options.key, part);
  return { key: key ?? decode(libctx, options, part), options };
}

/** Implements `crypto.createPrivateKey`. */
export function createPrivateKey(libctx: LibCtx, input: unknown): AsymmetricKeyObject {
  const inner = (input as Options | undefined)?.key ?? input;
  if (asKeyObject(inner)) throw invalidType('key', 'a string, a Buffer or a JWK', inner);
  return new AsymmetricKeyObject(readKeyArgument(libctx, input, 'private').key);
}

/** Implements `crypto.createPublicKey`. */
export function createPublicKey(libctx: LibCtx, input: unknown): AsymmetricKeyObject {
  const type = asKeyObject((input as Options | undefined)?.key ?? input)?.type;
  if (type && type !== 'private') throw wrongKeyObjectType(type, 'private');
  const { key } = readKeyArgument(libctx, input, 'public');
  return new AsymmetricKeyObject(key.has('private') ? translating(unreadable, () => key.publicKey()) : key);
}
