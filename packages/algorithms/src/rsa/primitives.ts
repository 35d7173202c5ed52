import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { ProvenderError } from '@provender/core/provider';
import { mod, modInverse, modPow, randomScalar } from '@provender/rules/integers';
import { product } from './factors.js';
import { isExponentTooLong, type RsaKey, unsoundKey } from './key.js';

/** As in OpenSSL, a blinding pair is squared between uses and drawn afresh after this many. */
const BLINDING_USES = 32;

/** Whether the public numbers are fit for arithmetic. With e = 1 anyone could sign, and nothing would be encrypted. */
export function isUsable({ n, e, bits }: RsaKey): boolean {
  return (n & e & 1n) === 1n && e > 1n && e < n && !isExponentTooLong(bits, e);
}

/** Refuses a key that is not usable. */
export function requireUsable(key: RsaKey): void {
  if (!isUsable(key)) throw unsoundKey('its modulus or public exponent is even or out of range');
}

/** The number in a block that takes no padding, which must fill the modulus and be below it. */
export function readRawBlock(key: RsaKey, block: Uint8Array): bigint {
  if (block.length !== key.size) {
    const message = `with no padding the data must have exactly ${key.size} bytes, and this has ${block.length}.`;
    throw new ProvenderError('ERR_DATA_LENGTH', message);
  }
  return bytesToBigint(block);
}

function requireBelowModulus(key: RsaKey, value: bigint): void {
  requireUsable(key);
  if (value < key.n) return;
  throw new ProvenderError('ERR_INVALID_ARGUMENT', "the data, read as a number, must be below the RSA key's modulus.");
}

/** RSAEP and RSAVP1: RFC 8017, 5.1.1 and 5.2.2. */
export function publicOperation(key: RsaKey, value: bigint): bigint {
  requireBelowModulus(key, value);
  return modPow(value, key.e, key.n);
}

function freshBlinding({ libctx, n, e }: RsaKey): NonNullable<RsaKey['blinding']> {
  for (let attempts = 32; attempts > 0; attempts--) {
    // Inversion takes a time that depends on its input, so it sees r only under a mask.
    const [r, mask] = [randomScalar(libctx, n), randomScalar(libctx, n)];
    const inverse = modInverse(r * mask, n);
    if (inverse) return { blind: modPow(r, e, n), unblind: (inverse * mask) % n, usesLeft: BLINDING_USES };
  }
  throw unsoundKey('its modulus has small factors');
}

/** RFC 8017, 5.1.2, step 2b. */
function powerByFactors({ n, factors }: RsaKey, value: bigint): bigint | undefined {
  if (product(factors.map(({ prime }) => prime)) !== n) return undefined;
  const [p, q, ...others] = factors;
  let result = modPow(value, q.exponent, q.prime);
  let covered = q.prime;
  for (const { prime, exponent, coefficient = 0n } of [{ ...p, coefficient: q.coefficient }, ...others]) {
    result += covered * mod((modPow(value, exponent, prime) - result) * coefficient, prime);
    covered *= prime;
  }
  return result;
}

/** RSADP and RSASP1, blinded: RFC 8017, 5.1.2 and 5.2.1. */
export function privateOperation(key: RsaKey, value: bigint): bigint {
  const { n, e, d } = key;
  if (d === undefined) throw new ProvenderError('ERR_KEY_INCOMPLETE', 'this RSA key has no private part.');
  requireBelowModulus(key, value);
  const { blind, unblind, usesLeft } = key.blinding?.usesLeft ? key.blinding : freshBlinding(key);
  key.blinding = { blind: (blind * blind) % n, unblind: (unblind * unblind) % n, usesLeft: usesLeft - 1 };
  const blinded = (value * blind) % n;
  // A result that is wrong modulo one prime would reveal the other, so none leaves unchecked.
  for (const power of [() => powerByFactors(key, blinded), () => modPow(blinded, d, n)]) {
    const result = power();
    if (result !== undefined && modPow(result, e, n) === blinded) return (result * unblind) % n;
  }
  throw unsoundKey('its private part does not belong to its public part');
}

/**
 * The block in a ciphertext. Whether it begins with a zero is what padding oracles ask, and the time that a conversion
 * takes would tell, so it is converted under a leading byte.
 */
export function decryptBlock(key: RsaKey, ciphertext: bigint): Uint8Array {
  return bigintToBytes(privateOperation(key, ciphertext) | (1n << BigInt(8 * key.size))).subarray(1);
}
