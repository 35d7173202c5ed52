import { ProvenderError } from '@provender/core/provider';

/** Refuses params that a running MAC can no longer follow, rather than ignoring them. */
export function refuseLateParams(changed: object, stillOpen: readonly string[] = []): void {
  const late = Object.keys(changed).find((key) => !stillOpen.includes(key));
  if (late === undefined) return;
  throw new ProvenderError('ERR_BAD_STATE', `the param "${late}" must be given with the key, to newCtx or reset.`);
}
