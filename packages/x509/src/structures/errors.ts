import { type Key, type LibCtx, ProvenderError } from '@provender/core';

/** Returns the error for input that is well-formed ASN.1, but breaks the rules of X.509 or PKCS#10. */
export function malformed(reason: string): ProvenderError {
  return new ProvenderError('ERR_FORMAT_INVALID', `malformed certificate or request: ${reason}.`);
}

/** Returns the error for an argument or option that cannot be used. */
export function invalid(what: string, expected: string): ProvenderError {
  return new ProvenderError('ERR_INVALID_ARGUMENT', `${what} must be ${expected}.`);
}

export function requireContext(libctx: LibCtx): LibCtx {
  if (typeof libctx?.candidates !== 'function') throw invalid('the first argument', 'a LibCtx');
  return libctx;
}

export function requireKey(key: Key, what: string): Key {
  if (typeof key?.newSignatureCtx !== 'function') throw invalid(what, 'a Key');
  return key;
}

export function requireArray<T>(value: readonly T[], what: string): readonly T[] {
  if (!Array.isArray(value)) throw invalid(what, 'an array');
  return value;
}
