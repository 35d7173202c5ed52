import { ProvenderError } from './error.js';

/** The error for an argument of the wrong kind. It names the kind that arrived, never the value. */
export function wrongArgument(what: string, expected: string, value: unknown): ProvenderError {
  const tag = {}.toString.call(value).slice(8, -1);
  const kind = value === null ? 'null' : typeof value === 'object' && tag !== 'Object' ? tag : typeof value;
  return new ProvenderError('ERR_INVALID_ARGUMENT', `${what} must be ${expected} (got ${kind}).`);
}

/** Returns the value if it is a string, and otherwise throws `ERR_INVALID_ARGUMENT`. `what` names the argument. */
export function requireText(value: string, what: string): string {
  if (typeof value !== 'string') throw wrongArgument(what, 'a string', value);
  return value;
}

/** Returns the value if it is an array of strings, and otherwise throws `ERR_INVALID_ARGUMENT`. */
export function requireTexts(value: readonly string[], what: string): readonly string[] {
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
  throw wrongArgument(what, 'an array of strings', value);
}

/** Returns the value if it can be the length of a byte string, and otherwise throws `ERR_INVALID_ARGUMENT`. */
export function requireLength(value: number, what: string): number {
  if (Number.isInteger(value) && value >= 0 && value < 2 ** 31) return value;
  throw wrongArgument(what, 'a whole number of bytes, under 2 GiB', value);
}

/** Returns the error for the use of an object after its `dispose`. */
export function disposedError(what: string): ProvenderError {
  return new ProvenderError('ERR_DISPOSED', `this ${what} has been disposed and cannot be used again.`);
}

/** Throws unless the value is a `LibCtx` of any copy of core. Unlike in C, `null` does not mean the default context. */
export function requireLibCtx<Context extends { candidates: unknown }>(libctx: Context): Context {
  if (!libctx?.candidates) throw wrongArgument('the context', 'a LibCtx', libctx);
  return libctx;
}
