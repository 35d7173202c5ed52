import { Kdf } from '@provender/core';
import { type Fetching, paramList } from '../fetching.js';
import type { Derivation } from './scheme.js';
import type { Unlocking } from './unlocking.js';

/** RFC 7292, B.3: what the KDF of PKCS#12 is asked for. */
export const Purpose = { key: 1, iv: 2, mac: 3 } as const;

/** scrypt's lanes run one after another, so each is charged: that bounds time as well as memory. */
export function chargeFor(unlocking: Unlocking, derivation: Derivation): void {
  if (derivation.kdf === 'SCRYPT') {
    const { n, r, p } = derivation;
    unlocking.spend('kdfMemory', 128 * n * r * p);
  } else unlocking.spend('kdfIterations', derivation.iterations);
}

/** Runs a file's KDF. The caller has charged for the work, and wipes the result. */
export function derive(
  { libctx, query }: Fetching,
  derivation: Derivation,
  pass: Uint8Array,
  length: number,
  purpose: number = Purpose.key,
): Uint8Array {
  const common = { pass, salt: derivation.salt, properties: query };
  const kdf = Kdf.fetch(libctx, derivation.kdf, query);
  if (derivation.kdf === 'SCRYPT') {
    const { n, r, p } = derivation;
    return kdf.derive(length, paramList({ ...common, n, r, p, maxmem_bytes: 128 * r * (n + p + 2) }));
  }
  // "pkcs5" lifts the lower bounds of SP 800-132, as PKCS5_PBKDF2_HMAC does: the file has already chosen its costs.
  const own =
    derivation.kdf === 'PBKDF2'
      ? { digest: derivation.prf.digest, pkcs5: 1 }
      : { digest: derivation.digest, id: derivation.kdf === 'PKCS12KDF' ? purpose : undefined };
  return kdf.derive(length, paramList({ ...common, ...own, iter: derivation.iterations }));
}
