// A mask is -1 for true and 0 for false. The numbers are from 0 to 2^31 - 1.

/** Returns the mask for a = b. */
export function equalMask(a: number, b: number): number {
  return ((a ^ b) - 1) >> 31;
}

/** Returns the mask for a < b. */
export function lessMask(a: number, b: number): number {
  return (a - b) >> 31;
}

/** Selects one of two numbers by a mask. */
export function select(mask: number, ifTrue: number, ifFalse: number): number {
  return (mask & ifTrue) | (~mask & ifFalse);
}
