/** The codes that Provender's own packages raise. A provider may add others that begin with `ERR_`. */
export type ErrorCode =
  | 'ERR_ASYNC_ONLY'
  | 'ERR_BAD_STATE'
  | 'ERR_CONFIG_INVALID'
  | 'ERR_CONFIG_SYNTAX'
  | 'ERR_DATA_LENGTH'
  | 'ERR_DECRYPT_FAILED'
  | 'ERR_DISPOSED'
  | 'ERR_FETCH_UNSUPPORTED'
  | 'ERR_FORMAT_INVALID'
  | 'ERR_FORMAT_TRUNCATED'
  | 'ERR_FORMAT_UNKNOWN'
  | 'ERR_INVALID_ARGUMENT'
  | 'ERR_IO'
  | 'ERR_IV_LENGTH'
  | 'ERR_KEY_AMBIGUOUS'
  | 'ERR_KEY_INCOMPLETE'
  | 'ERR_KEY_INVALID'
  | 'ERR_KEY_LENGTH'
  | 'ERR_KEY_MISMATCH'
  | 'ERR_KEY_NOT_EXPORTABLE'
  | 'ERR_KEY_TYPE_UNKNOWN'
  | 'ERR_LIMIT_EXCEEDED'
  | 'ERR_PARAM_INVALID'
  | 'ERR_PARAM_MISSING'
  | 'ERR_PARAM_UNKNOWN'
  | 'ERR_PASSPHRASE_REQUIRED'
  | 'ERR_PASSPHRASE_WRONG'
  | 'ERR_PROPERTY_SYNTAX'
  | 'ERR_PROVIDER_FAILED'
  | 'ERR_PROVIDER_INVALID'
  | 'ERR_PROVIDER_NOT_FOUND'
  | 'ERR_PROVIDER_UNLOADED'
  | 'ERR_SELF_TEST_FAILED'
  | 'ERR_SIGNATURE_INVALID'
  | 'ERR_TAG_LENGTH'
  | 'ERR_UNSUPPORTED'
  | (`ERR_${string}` & {});

/** What an error may carry besides its code and message. */
export interface ErrorDetails {
  readonly cause?: unknown;
  /** The name of the provider that raised it. */
  readonly provider?: string;
  /** The provider's own reason number. */
  readonly reason?: number;
}

/**
 * The class of every error that Provender throws. Test its stable `code`, not its message. It takes the place of
 * OpenSSL's error queue (`ERR_get_error`).
 */
export class ProvenderError extends Error {
  override readonly name: 'ProvenderError' = 'ProvenderError';
  /** What went wrong. Unlike the message, it is stable from one release to the next. */
  readonly code: ErrorCode;
  /** The name of the provider that raised it, if one did. */
  declare provider?: string;
  /** The provider's own reason number, if it has one. */
  declare readonly reason?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    if (details.provider !== undefined) this.provider = details.provider;
    if (details.reason !== undefined) this.reason = details.reason;
  }

  /** Makes `instanceof` hold for errors from another copy of this package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isProvenderError(value);
  }
}

/**
 * Returns whether a value is a `ProvenderError` from any copy of this package, and has `code` if that is given.
 *
 * @example
 * ```js
 * import { digest, isProvenderError } from 'provender';
 *
 * try {
 *   digest('MD4', new Uint8Array());
 * } catch (error) {
 *   isProvenderError(error, 'ERR_FETCH_UNSUPPORTED'); // => true
 * }
 * ```
 */
export function isProvenderError(value: unknown, code?: ErrorCode): value is ProvenderError {
  const error = value as Partial<ProvenderError> | null | undefined;
  return (
    error?.name === 'ProvenderError' && typeof error.code === 'string' && (code === undefined || error.code === code)
  );
}
