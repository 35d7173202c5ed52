import { ProvenderError } from '@provender/core/provider';

/**
 * Returns the error (`ERR_UNSUPPORTED`) by which a back end declines work that the rules allow, so that `auto`, or
 * core for a key, can give it to another provider. Throw it before any input has been consumed.
 */
export function unsupported(backend: string, what: string): ProvenderError {
  return new ProvenderError('ERR_UNSUPPORTED', `${backend} does not offer ${what}: the default provider does.`);
}
