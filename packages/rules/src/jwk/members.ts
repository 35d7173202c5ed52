import { bigintToBytes, bytesToBigint, decodeBase64Url, encodeBase64Url } from '@provender/asn1';
import { ProvenderError, wipe } from '@provender/core/provider';

/** The members of a JSON Web Key (RFC 7517) that hold the key itself. */
export type Jwk = Partial<
  Record<'kty' | 'crv' | 'alg' | 'x' | 'y' | 'd' | 'n' | 'e' | 'p' | 'q' | 'dp' | 'dq' | 'qi' | 'pub' | 'priv', string>
> & { oth?: { r?: string; d?: string; t?: string }[] };

/** Advanced: reads a JWK's members by their types in RFC 7518, 2. Extend it to accept what other writers get wrong. */
export class JwkReader {
  readonly #values: ReadonlyMap<string, unknown>;

  constructor(object: unknown) {
    if (typeof object !== 'object' || object === null) throw this.malformed('a JSON object was expected');
    this.#values = new Map(Object.entries(object));
  }

  /** Returns the error for a JWK that breaks the rules of its type. */
  malformed(reason: string): ProvenderError {
    return new ProvenderError('ERR_KEY_INVALID', `this JWK is malformed: ${reason}.`);
  }

  /** Whether a member is present. Some serialisers write null for a member that a key does not have. */
  has(name: string): boolean {
    return (this.#values.get(name) ?? undefined) !== undefined;
  }

  /** Returns a member that is a string, and otherwise `undefined`. */
  optionalText(name: string): string | undefined {
    const value = this.#values.get(name);
    return typeof value === 'string' ? value : undefined;
  }

  /** Returns a member that must be a non-empty string. */
  text(name: string): string {
    const value = this.optionalText(name);
    if (!value) throw this.malformed(`its member "${name}" is missing, empty or not a string`);
    return value;
  }

  /** Returns a reader for each object in a member that is a list of at most `most`. */
  objects(name: string, most: number): JwkReader[] {
    const list = this.#values.get(name) ?? [];
    if (!Array.isArray(list) || list.length > most) throw this.malformed(`"${name}" is not a list of at most ${most}`);
    return list.map((each) => this.nested(each));
  }

  /** Returns a reader of the same kind for an object inside this one. */
  nested(object: unknown): JwkReader {
    return new JwkReader(object);
  }

  /** Decodes a base64url member. */
  bytes(name: string): Uint8Array {
    const bytes = decodeBase64Url(this.text(name));
    if (!bytes?.length) throw this.malformed(`its member "${name}" is not base64url`);
    return bytes;
  }

  /** Decodes a Base64urlUInt member. */
  integer(name: string): bigint {
    const bytes = this.bytes(name);
    const value = bytesToBigint(bytes);
    wipe(bytes);
    return value;
  }

  /** Decodes an integer into exactly `size` bytes. RFC 7518, 6.2.1.2 requires that width, but not all writers keep it. */
  fixedWidth(name: string, size: number): Uint8Array {
    const bytes = this.bytes(name);
    if (bytes.length === size) return bytes;
    const value = bytesToBigint(bytes);
    wipe(bytes);
    // Dropped leading zeros explain a byte or two. More than that is a truncated value.
    if (value >> BigInt(8 * size) || bytes.length < size - 3) {
      throw this.malformed(`its member "${name}" has ${bytes.length} bytes, not ${size}`);
    }
    return bigintToBytes(value, size);
  }
}

/** Encodes a Base64urlUInt (RFC 7518, 2), in `size` bytes or else the fewest. */
export function encodeJwkInteger(value: bigint, size?: number): string {
  const bytes = bigintToBytes(BigInt(value), size);
  const text = encodeBase64Url(bytes);
  wipe(bytes);
  return text;
}
