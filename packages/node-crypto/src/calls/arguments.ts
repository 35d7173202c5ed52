import { invalidType, invalidValue, outOfRange } from './errors.js';

/** An options object from a caller, before it has been checked. */
export type Options = Readonly<Record<string, unknown>>;

/** Node's bound on most lengths and counts. */
export const MAX_INT32: number = 2 ** 31 - 1;
/** Node's bound on the numbers in most options. */
export const MAX_UINT32: number = 2 ** 32 - 1;

/** Node's `validateString`. */
export function requireString(value: unknown, name: string): string {
  if (typeof value !== 'string') throw invalidType(name, 'of type string', value);
  return value;
}

/** Node's `validateObject`. */
export function requireObject(value: unknown, name: string): Options {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw invalidType(name, 'of type object', value);
  }
  return value as Options;
}

/** Node's `validateInteger`. */
export function requireInteger(value: unknown, name: string, min = 0, max: number = MAX_INT32): number {
  if (typeof value !== 'number') throw invalidType(name, 'of type number', value);
  if (!Number.isInteger(value) || value < min || value > max) {
    throw outOfRange(name, `an integer from ${min} to ${max}`);
  }
  return value;
}

/**
 * Checks an optional integer. For these options Node throws `ERR_INVALID_ARG_VALUE`, whether the type or the range is
 * wrong.
 */
export function optionalInteger(value: unknown, name: string, min: number, max: number): number | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  throw invalidValue(name, `an integer from ${min} to ${max}`);
}

/** Node's `validateOneOf`. */
export function requireChoice<const T extends string>(value: unknown, name: string, choices: readonly T[]): T {
  if (!choices.includes(value as T)) throw invalidValue(name, `one of ${choices.join(', ')}`);
  return value as T;
}
