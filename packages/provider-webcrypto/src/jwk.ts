import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { wipe } from '@provender/core/provider';

/** Bytes as a member of a JWK, in base64url. */
export function bytesField(bytes: Uint8Array): string {
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(text).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The bytes of a member. One that is missing has none. */
export function fieldBytes(field = ''): Uint8Array {
  return Uint8Array.from(atob(field.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0));
}

/** A number as a member, in `length` bytes or else the fewest. */
export function numberField(value: bigint, length?: number): string {
  const bytes = bigintToBytes(value, length);
  const field = bytesField(bytes);
  wipe(bytes);
  return field;
}

/** The number in a member. */
export function fieldNumber(field: string | undefined): bigint {
  const bytes = fieldBytes(field);
  const value = bytesToBigint(bytes);
  wipe(bytes);
  return value;
}

/** A JWK without the members that bind it to one algorithm. */
export function unbound({
  alg: _alg,
  key_ops: _operations,
  ext: _extractable,
  use: _use,
  ...jwk
}: JsonWebKey): JsonWebKey {
  return jwk;
}

/** A JWK's public key. */
export function publicMembers({ kty, crv, n, e, x, y }: JsonWebKey): JsonWebKey {
  return Object.fromEntries(Object.entries({ kty, crv, n, e, x, y }).filter(([, value]) => value !== undefined));
}
