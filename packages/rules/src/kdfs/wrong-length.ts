import { ProvenderError } from '@provender/core/provider';

/** Returns the error (`ERR_KEY_LENGTH`) for a length that a KDF cannot derive. `allowed` is such as "at most 20". */
export function wrongLength(name: string, allowed: string, length: number): ProvenderError {
  return new ProvenderError('ERR_KEY_LENGTH', `with these params ${name} derives ${allowed} bytes, not ${length}.`);
}
