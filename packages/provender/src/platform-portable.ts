import type { ProviderInit } from '@provender/core';

/** The provider of the platform's own algorithms, where there is a synchronous one. */
export const platformProvider: ProviderInit | undefined = undefined;

/** Returns `undefined`: browsers and Workers have no environment, and so no `PROVENDER_CONF`. */
export function operatorConfigPath(): string | undefined {
  return undefined;
}
