import { bitLength } from '@provender/asn1';
import type { LibCtx } from '@provender/core';
import { checkLimit } from '@provender/core/provider';

/** Holds every number of a key to the limit `modulusBits`: a huge exponent costs as much as a huge modulus. */
export function checkKeySize(libctx: LibCtx, type: string, values: object): void {
  let largest = 0n;
  for (const value of Object.values(values)) if (typeof value === 'bigint' && value > largest) largest = value;
  checkLimit(libctx.limits, 'modulusBits', bitLength(largest), `the size in bits of this ${type} key`);
}
