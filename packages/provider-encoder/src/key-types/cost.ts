import { bitLength, findCurve } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import type { DecodedKey, DecodeSession } from '@provender/core/provider';
import { isBinary } from './ec-parameters.js';
import { checkedKey } from './plain-keys.js';

/** Checking a curve that is given by its numbers takes square roots in a field of the file's choosing. */
const EXPLICIT_CURVE = 10;

/** The same checks take this many times longer in a binary field. */
const BINARY_FACTOR = 4;

/** Estimates what a key manager computes to import a key, in multiplications on an elliptic curve. */
function importCost(key: ParamValues): number {
  if (typeof key.n === 'bigint') {
    // The CRT values of a private RSA key are checked, and recovered if they are missing or wrong.
    if (key.d === undefined) return 0;
    return (
      (Math.max(...[key.n, key.e, key.d].map((value) => (typeof value === 'bigint' ? bitLength(value) : 0))) / 2048) **
      2
    );
  }
  if (key.generator !== undefined) return EXPLICIT_CURVE * (isBinary(key) ? BINARY_FACTOR : 1);
  const isCompressed = key.group !== undefined && ((key.pub as Uint8Array | undefined)?.[0] ?? 4) < 4;
  if (isCompressed && findCurve(`${key.group}`)?.field === 'binary') return BINARY_FACTOR;
  const isLatticeSeed = key.seed !== undefined && key.p === undefined;
  return Number(isCompressed || isLatticeSeed);
}

/**
 * Charges the import of a key to the limit `keyWork`. The other arithmetic of a key, such as
 * computing a missing public half, waits until the key is used.
 */
export function chargeForImport(session: DecodeSession, key: ParamValues): void {
  // A number of any size gets this far, and the key manager's error for an oversized one is clearer.
  session.spend('keyWork', Math.min(importCost(key), (session.libctx.limits.modulusBits / 2048) ** 2 + EXPLICIT_CURVE));
}

/** Returns a key from a format that states both its halves, after charging for its import and for comparing them. */
export function chargedKey(session: DecodeSession, type: string, key: ParamValues, description?: string): DecodedKey {
  chargeForImport(session, key);
  if (key.priv !== undefined) session.spend('keyWork', 1);
  return checkedKey(session, type, key, description);
}
