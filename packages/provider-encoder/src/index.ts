import { defineProvider, type ProviderInit } from '@provender/core/provider';
import { derSteps } from './der/index.js';
import { fileStore } from './file-store/index.js';
import { pemSteps } from './pem/index.js';
import { version } from './version.js';

/** Key formats and the `file:` store: OSSL_PROVIDER-base(7). It has no algorithms, so it may serve a FIPS context. */
export const OSSL_provider_init: ProviderInit = defineProvider({
  name: 'encoder',
  version,
  properties: 'fips=yes',
  // Input of unknown format is offered to the decoders in this order.
  algorithms: [...pemSteps, ...derSteps, fileStore],
});
