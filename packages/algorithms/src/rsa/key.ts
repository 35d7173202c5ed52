import type { LibCtx } from '@provender/core';
import { ProvenderError } from '@provender/core/provider';

/** A prime of the modulus, with its values for the Chinese remainder theorem: RFC 8017, 3.2. */
export interface RsaFactor {
  readonly prime: bigint;
  /** d mod (prime - 1). */
  readonly exponent: bigint;
  /** None for p, q^-1 mod p for q, and for each later prime the inverse of the product of those before it. */
  readonly coefficient: bigint | undefined;
}

/** The numbers of an RSA key. */
export interface RsaNumbers {
  readonly n: bigint;
  readonly e: bigint;
  readonly d: bigint | undefined;
  /** Empty where they are not known. */
  readonly factors: readonly RsaFactor[];
}

/** The only parameters that an RSA-PSS key may sign with: RFC 4055, 3.1. */
export interface PssRestrictions {
  readonly digest: string;
  readonly mgf1Digest: string;
  /** The least length. */
  readonly saltLength: number;
}

/** An RSA or RSA-PSS key. */
export interface RsaKey extends RsaNumbers {
  readonly libctx: LibCtx;
  /** Of the modulus. */
  readonly bits: number;
  /** Of the modulus, in bytes. */
  readonly size: number;
  readonly isPss: boolean;
  readonly restrictions: PssRestrictions | undefined;
  /** r^e and r^-1 for the next private operation, and how many more they serve. */
  blinding: { readonly blind: bigint; readonly unblind: bigint; readonly usesLeft: number } | undefined;
}

/** The names of the key type, and of the operations on it. */
export const rsaNames: readonly string[] = ['RSA', 'rsaEncryption', '1.2.840.113549.1.1.1', '2.5.8.1.1'];

/** The most primes that OpenSSL allows a modulus of this size: more would make it easier to factor. */
export function mostPrimes(bits: number): number {
  return bits < 1024 ? 2 : bits < 4096 ? 3 : bits < 8192 ? 4 : 5;
}

/** Above 3072 bits OpenSSL holds e to 64 bits, which bounds the work that a stranger's key can ask for. */
export function isExponentTooLong(bits: number, e: bigint): boolean {
  return bits > 3072 && e >= 1n << 64n;
}

/** The error for a key whose numbers do not belong together. */
export function unsoundKey(problem: string): ProvenderError {
  return new ProvenderError('ERR_KEY_INVALID', `this RSA key cannot be used: ${problem}. It is damaged; replace it.`);
}

/** Refuses data that leaves too little of the modulus for its padding. */
export function requireRoom(key: RsaKey, what: string, length: number, room: number): void {
  if (length <= room) return;
  throw new ProvenderError(
    'ERR_DATA_LENGTH',
    `${what} has ${length} bytes, and with this padding a ${key.bits}-bit RSA key holds ${Math.max(room, 0)}. ` +
      'Use less data or a larger key.',
  );
}

/** Refuses an RSA-PSS key, which a caller of the dispatch table could pass. */
export function requirePlainKey(key: RsaKey): void {
  if (key.isPss) throw new ProvenderError('ERR_KEY_MISMATCH', 'an RSA-PSS key only signs: use an RSA key.');
}
