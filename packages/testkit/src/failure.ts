import { isProvenderError } from '@provender/core';

/** Whether an error is a deliberate, coded refusal, and not an unexpected exception from a provider. */
export function isRefusal(error: unknown): boolean {
  return isProvenderError(error) && error.code !== 'ERR_PROVIDER_FAILED' && error.code !== 'ERR_PROVIDER_INVALID';
}

/** Formats an error on one line, with its code and its cause. */
export function describeError(error: unknown): string {
  if (!isProvenderError(error)) return String(error);
  const cause = error.code === 'ERR_PROVIDER_FAILED' && error.cause !== undefined ? ` (${String(error.cause)})` : '';
  return `${error.code}: ${error.message.replace(/\s*\n\s*/g, ' ')}${cause}`;
}
