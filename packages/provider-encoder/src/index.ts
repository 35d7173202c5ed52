import { defineProvider, type ProviderInit } from '@provender/core/provider';
import { derSteps } from './der/index.js';
import { encryptedPemSteps } from './encrypted-pem/steps.js';
import { encryptedKeySteps } from './encrypted-pkcs8/steps.js';
import { fileStore } from './file-store/index.js';
import { jwkSteps } from './jwk/index.js';
import { microsoftSteps } from './microsoft/steps.js';
import { pemSteps } from './pem/index.js';
import { pkcs12Steps } from './pkcs12/steps.js';
import { puttyDecoder } from './putty/index.js';
import { repairDecoder } from './repair/index.js';
import { sshSteps } from './ssh/index.js';
import { textSteps } from './text/steps.js';
import { version } from './version.js';

/** Key formats and the `file:` store: OSSL_PROVIDER-base(7). It has no algorithms, so it may serve a FIPS context. */
export const OSSL_provider_init: ProviderInit = defineProvider({
  name: 'encoder',
  settings: ['ml-dsa.input_formats', 'ml-dsa.output_formats', 'ml-kem.input_formats', 'ml-kem.output_formats'],
  version,
  properties: 'fips=yes',
  // Input of unknown format is offered to the decoders in this order.
  algorithms: [
    repairDecoder,
    ...sshSteps,
    ...jwkSteps,
    ...pemSteps,
    puttyDecoder,
    ...pkcs12Steps,
    ...derSteps,
    ...encryptedKeySteps,
    ...encryptedPemSteps,
    ...microsoftSteps,
    ...textSteps,
    fileStore,
  ],
});
