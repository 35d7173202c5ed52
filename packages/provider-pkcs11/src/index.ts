import { defineProvider, type ProviderInit } from '@provender/core/provider';
import { Client } from './client.js';
import { keyManagers } from './key-managers.js';
import { ecdsa, rsaOperations } from './operations.js';
import { store } from './store.js';
import { version } from './version.js';

/** RSA and EC keys on PKCS#11 tokens, behind `pkcs11:` URIs. No native code is loaded until a token is needed. */
export const OSSL_provider_init: ProviderInit = defineProvider({
  name: 'pkcs11',
  settings: [
    'module-path',
    'allowed-modules',
    'pin',
    'pin-source',
    'default-token',
    'pkcs11-module-path',
    'pkcs11-module-token-pin',
  ],
  version,
  priority: -1,
  algorithms: [store, ...keyManagers, ...rsaOperations, ecdsa],
  setup: (provider) => new Client(provider),
  teardown: ({ state }) => state.close(),
});
