import type { ProviderInit } from '@provender/core';

/** The provider of the platform's own algorithms, where there is a synchronous one. */
export const platformProvider: ProviderInit | undefined = undefined;
