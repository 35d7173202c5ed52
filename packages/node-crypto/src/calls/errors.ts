import { isProvenderError, type ProvenderError } from '@provender/core';

/** One of Node's errors: its class, its code if it has one, and the start of its message. */
export type Failure = readonly [type: ErrorConstructor, code: string | undefined, message: string];

/** What Node throws in place of each of Provender's codes. `otherwise` stands for all the rest. */
export type Translation = Readonly<Record<string, Failure>> & { readonly otherwise: Failure };

/** The error for an algorithm that OpenSSL knows by name, but the context does not offer. */
export const unsupported: Failure = [Error, 'ERR_OSSL_EVP_UNSUPPORTED', 'unsupported'];

/** The error for an operation that a type of key does not have. */
export const wrongKeyType: Failure = [
  Error,
  'ERR_OSSL_EVP_OPERATION_NOT_SUPPORTED_FOR_THIS_KEYTYPE',
  'operation not supported for this keytype',
];

/**
 * Makes one of Node's errors. Programs recognise errors that have no code by their message, so the cause's message is
 * appended only if there is a code.
 */
export function nodeError([type, code, message]: Failure, cause?: ProvenderError): Error {
  const error = new type(code && cause ? `${message}: ${cause.message}` : message, cause && { cause });
  return code ? Object.assign(error, { code }) : error;
}

/** Returns Node's error for a `ProvenderError`, and any other error unchanged. */
export function translated(error: unknown, translation: Translation): unknown {
  if (!isProvenderError(error)) return error;
  const general = error.code === 'ERR_FETCH_UNSUPPORTED' ? unsupported : translation.otherwise;
  return nodeError(translation[error.code] ?? general, error);
}

/** Runs a call to Provender, and throws its failure as Node would. */
export function translating<T>(translation: Translation, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw translated(error, translation);
  }
}

/** The translation for calls whose failures Node has no specific code for. */
export const operationFailed: Translation = { otherwise: [Error, 'ERR_CRYPTO_OPERATION_FAILED', 'Operation failed'] };

// Unlike Node's, the messages below never show the value, which may be a secret.

/** Returns Node.js's error for an argument of the wrong type: `ERR_INVALID_ARG_TYPE`. */
export function invalidType(name: string, expected: string, value: unknown): Error {
  const received = value === null || value === undefined ? value : `type ${typeof value}`;
  const message = `The "${name}" argument must be ${expected}. Received ${received}`;
  return nodeError([TypeError, 'ERR_INVALID_ARG_TYPE', message]);
}

/** Returns Node.js's error for an argument with a wrong value: `ERR_INVALID_ARG_VALUE`. */
export function invalidValue(name: string, expected: string): Error {
  return nodeError([TypeError, 'ERR_INVALID_ARG_VALUE', `The argument '${name}' is invalid. It must be ${expected}`]);
}

/** Returns Node.js's error for a number that is out of range: `ERR_OUT_OF_RANGE`. */
export function outOfRange(name: string, expected: string): Error {
  return nodeError([RangeError, 'ERR_OUT_OF_RANGE', `The value of "${name}" is out of range. It must be ${expected}`]);
}
