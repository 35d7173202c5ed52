import { isBytes, timingSafeEqual } from '../bytes/bytes.js';
import type { DecodedKey } from '../dispatch/object.js';
import { toParams } from './make-key.js';

/** Whether two decoded keys have the very same params, so that neither need be imported to know that they match. */
export function isCopy(a: DecodedKey, b: DecodedKey): boolean {
  if (!a.params || !b.params || (a.reference ?? b.reference) !== undefined || a.dataType !== b.dataType) return false;
  const [first, second] = [toParams(a.params), toParams(b.params)];
  if (first.length !== second.length) return false;
  // Every param is compared, so that the time does not show which one differs.
  const agreements = first.map(({ key, data }, index) => {
    const other = second[index].data;
    return (
      key === second[index].key && (isBytes(data) && isBytes(other) ? timingSafeEqual(data, other) : data === other)
    );
  });
  return agreements.every(Boolean);
}

/**
 * Estimates the `keyWork` of comparing a key with another. For a private key, the key manager may have to compute the
 * public half: at worst one exponentiation with the largest of the key's numbers.
 */
export function comparisonCost({ part, params }: DecodedKey): number {
  let hexDigits = 0;
  for (const { data } of part === 'private' && params ? toParams(params) : []) {
    if (typeof data === 'bigint') hexDigits = Math.max(hexDigits, data.toString(16).length);
  }
  return 1 + (hexDigits / 256) ** 3;
}
