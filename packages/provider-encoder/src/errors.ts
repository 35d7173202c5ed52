import { ProvenderError } from '@provender/core/provider';

/** Returns the error for a key that breaks the rules of its type or format. */
export function malformedKey(type: string, reason: string): ProvenderError {
  return new ProvenderError('ERR_FORMAT_INVALID', `malformed ${type} key: ${reason}.`);
}

/**
 * Returns the error for a failed decryption. It is the same for bad padding and a bad plaintext, so it is no padding
 * oracle.
 */
export function wrongPassphrase(what: string): ProvenderError {
  return new ProvenderError(
    'ERR_PASSPHRASE_WRONG',
    `cannot open ${what}: the passphrase is wrong, or the file has been altered.`,
  );
}

/** Returns the error for input that ends too soon. `what` is such as "PVK key". */
export function truncated(what: string): ProvenderError {
  return new ProvenderError('ERR_FORMAT_TRUNCATED', `the ${what} is truncated. Check that all of it was copied.`);
}
