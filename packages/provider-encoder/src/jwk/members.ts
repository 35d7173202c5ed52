import { bigintToBytes, bytesToBigint, encodeBase64Lines } from '@provender/asn1';
import { type DecodeSession, type ProvenderError, wipe } from '@provender/core/provider';
import { malformedKey } from '../errors.js';
import { decodeAnyBase64, without } from '../strings.js';

/** The error for a JWK that breaks the rules of its type. */
export const malformedJwk = (reason: string): ProvenderError => malformedKey('JWK', reason);

/** The members of one JSON object, read by their types in RFC 7518, 2. */
export class Members {
  readonly #values: ReadonlyMap<string, unknown>;
  readonly #session: DecodeSession;

  constructor(object: unknown, session: DecodeSession) {
    if (typeof object !== 'object' || object === null) throw malformedJwk('a JSON object was expected');
    this.#values = new Map(Object.entries(object));
    this.#session = session;
  }

  /** Some serialisers write null for what a key does not have. */
  has(name: string): boolean {
    return (this.#values.get(name) ?? undefined) !== undefined;
  }

  optionalText(name: string): string | undefined {
    const value = this.#values.get(name);
    return typeof value === 'string' ? value : undefined;
  }

  text(name: string): string {
    const value = this.optionalText(name);
    if (!value) throw malformedJwk(`its member "${name}" is missing, empty or not a string`);
    return value;
  }

  objects(name: string, most: number): Members[] {
    const list = this.#values.get(name) ?? [];
    if (!Array.isArray(list) || list.length > most) throw malformedJwk(`"${name}" is not a list of at most ${most}`);
    return list.map((each) => new Members(each, this.#session));
  }

  bytes(name: string): Uint8Array {
    const text = this.text(name);
    const bytes = decodeAnyBase64(without(text, /\s+/g));
    if (!bytes?.length) throw malformedJwk(`its member "${name}" is not base64url`);
    if (/[^\w-]/.test(text)) this.#session.repair('base64-alphabet', 'a JWK member is base64, not base64url');
    return bytes;
  }

  integer(name: string): bigint {
    const bytes = this.bytes(name);
    const value = bytesToBigint(bytes);
    wipe(bytes);
    return value;
  }

  /** RFC 7518, 6.2.1.2 wants full width. Some libraries drop leading zeros, and Java's add one as a sign. */
  fixedWidth(name: string, size: number): Uint8Array {
    const bytes = this.bytes(name);
    if (bytes.length === size) return bytes;
    const value = this.integer(name);
    wipe(bytes);
    // Dropped zeros explain a byte or two. More than that is a value that was cut.
    if (value >> BigInt(8 * size) || bytes.length < size - 3) {
      throw malformedJwk(`its member "${name}" has ${bytes.length} bytes, not ${size}`);
    }
    this.#session.repair('field-width', 'a JWK member is not as wide as its curve');
    return bigintToBytes(value, size);
  }
}

/** RFC 7515, 2. */
export function base64url(bytes: Uint8Array): string {
  return encodeBase64Lines(bytes, Infinity).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Base64urlUInt of RFC 7518, 2, or with a `size` a number of that many bytes. */
export function base64urlInteger(value: bigint, size?: number): string {
  const bytes = bigintToBytes(BigInt(value), size);
  const text = base64url(bytes);
  wipe(bytes);
  return text;
}
