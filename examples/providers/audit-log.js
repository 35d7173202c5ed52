import { appendFileSync } from 'node:fs';
import { defineProvider, wrapAlgorithms } from '@provender/core/provider';

// The functions with which a use of a digest, cipher, MAC or KDF begins.
const beginnings = ['init', 'encryptInit', 'decryptInit', 'digest', 'encrypt', 'decrypt', 'compute', 'derive'];

function logged(log, call, name, { operation, names, provider }) {
  if (!beginnings.includes(name)) return undefined;
  const entry = { operation: operation.name, algorithm: names[0], provider: provider.name, call: name };
  // The arguments hold keys and messages, so none of them is logged.
  return (...args) => {
    log(`${JSON.stringify({ time: new Date(), ...entry })}\n`);
    return call(...args);
  };
}

export const OSSL_provider_init = defineProvider({
  name: 'audit',
  priority: 100,
  setup: ({ config }) => ({ log: (line) => appendFileSync(config.file ?? process.stderr.fd, line) }),
  algorithms: (provider, operationId) =>
    wrapAlgorithms(provider, operationId, (call, name, target) => logged(provider.state.log, call, name, target)),
});
