import { ProvenderError } from './error.js';

/** The error for an argument of the wrong kind. It names the kind that arrived, never the value. */
export function wrongArgument(what: string, expected: string, value: unknown): ProvenderError {
  const kind = value === null ? 'null' : typeof value;
  return new ProvenderError('ERR_INVALID_ARGUMENT', `${what} must be ${expected} (got ${kind}).`);
}

export function requireText(value: string, what: string): string {
  if (typeof value !== 'string') throw wrongArgument(what, 'a string', value);
  return value;
}

export function requireLength(value: number, what: string): number {
  if (Number.isInteger(value) && value >= 0 && value < 2 ** 31) return value;
  throw wrongArgument(what, 'a whole number of bytes, under 2 GiB', value);
}

export function disposedError(what: string): ProvenderError {
  return new ProvenderError('ERR_DISPOSED', `this ${what} has been disposed and cannot be used again.`);
}

/** In C a null context means the default one. Here it is a mistake, and this says so. */
export function requireLibCtx<Context extends { candidates: unknown }>(libctx: Context): Context {
  if (!libctx?.candidates) throw wrongArgument('the context', 'a LibCtx', libctx);
  return libctx;
}
