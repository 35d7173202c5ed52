import type { Buffer } from 'node:buffer';
import { KeyObject as NativeKeyObject, type webcrypto } from 'node:crypto';
import { types } from 'node:util';
import { type Key, timingSafeEqual } from '@provender/core';
import { copyBytes } from '@provender/core/provider';
import { requireChoice, requireObject } from '../calls/arguments.js';
import { toBuffer, toBytes } from '../calls/bytes.js';
import { invalidType, nodeError, operationFailed, translating } from '../calls/errors.js';
import { detailsOf } from './details.js';
import { exporter } from './export.js';
import { keyInContext } from './foreign-keys.js';

/** The values of `keyObject.type`. */
export type KeyObjectType = 'secret' | 'public' | 'private';

/** Node's `KeyObject`. What it holds is in private fields, so that logging it shows no secret. */
export abstract class KeyObject {
  abstract readonly type: KeyObjectType;

  get [Symbol.toStringTag](): string {
    return 'KeyObject';
  }

  equals(other: unknown): boolean {
    if (other instanceof KeyObject || types.isKeyObject(other)) return other.type === this.type && this.matches(other);
    throw invalidType('otherKeyObject', 'an instance of KeyObject', other);
  }

  protected abstract matches(other: KeyObject | NativeKeyObject): boolean;
}

/** The result of `crypto.createSecretKey`. */
export class SecretKeyObject extends KeyObject {
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super();
    this.#bytes = copyBytes(bytes);
  }

  get type(): 'secret' {
    return 'secret';
  }

  get symmetricKeySize(): number {
    return this.#bytes.length;
  }

  export(options: unknown = {}): Buffer | object {
    const { format = 'buffer' } = requireObject(options, 'options');
    const bytes = toBuffer(copyBytes(this.#bytes));
    if (requireChoice(format, 'options.format', ['buffer', 'jwk']) === 'buffer') return bytes;
    return { kty: 'oct', k: bytes.toString('base64url') };
  }

  protected matches(other: KeyObject | NativeKeyObject): boolean {
    return timingSafeEqual(this.#bytes, secretBytes(other, 'otherKeyObject'));
  }
}

/** A public or private key object, around a `Key`. */
export class AsymmetricKeyObject extends KeyObject {
  readonly #key: Key;

  constructor(key: Key) {
    super();
    this.#key = key;
  }

  static keyOf(object: AsymmetricKeyObject): Key {
    return object.#key;
  }

  get type(): 'public' | 'private' {
    return this.#key.has('private') ? 'private' : 'public';
  }

  get asymmetricKeyType(): string {
    return this.#key.type.toLowerCase();
  }

  get asymmetricKeyDetails(): object {
    return translating(operationFailed, () => detailsOf(this.#key));
  }

  export(options: unknown): Buffer | string | object {
    return exporter(this.#key.libctx, requireObject(options, 'options'), this.type, this.asymmetricKeyType)(this.#key);
  }

  protected matches(other: KeyObject | NativeKeyObject): boolean {
    if (other instanceof AsymmetricKeyObject) return translating(operationFailed, () => this.#key.matches(other.#key));
    return translating(operationFailed, () =>
      this.#key.matches(keyInContext(this.#key.libctx, other as NativeKeyObject)),
    );
  }
}

/**
 * Returns a value if it is a key object, ours or Node's, or a `CryptoKey`'s key object. Otherwise returns `undefined`.
 */
export function asKeyObject(value: unknown): KeyObject | NativeKeyObject | undefined {
  if (value instanceof KeyObject || types.isKeyObject(value)) return value;
  return types.isCryptoKey(value) ? NativeKeyObject.from(value as webcrypto.CryptoKey) : undefined;
}

/** The error for a key object that is secret, public or private where another of these is required. */
export function wrongKeyObjectType(actual: KeyObjectType, expected: string): Error {
  const message = `Invalid key object type ${actual}, expected ${expected}.`;
  return nodeError([TypeError, 'ERR_CRYPTO_INVALID_KEY_OBJECT_TYPE', message]);
}

/** Converts the key of a cipher, HMAC or KDF to bytes. */
export function secretBytes(key: unknown, name: string, encoding?: unknown): Uint8Array {
  const object = asKeyObject(key);
  if (!object) return toBytes(key, name, encoding);
  if (object.type !== 'secret') throw wrongKeyObjectType(object.type, 'secret');
  return (object as NativeKeyObject).export();
}
