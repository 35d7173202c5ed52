import { type AlgorithmDefinition, ProvenderError } from '@provender/core/provider';
import { defineEcdsa } from '@provender/rules/ec';
import type { TokenKey } from './token-key.js';

/** ECDSA on a token, which sees only the hash. The context's other providers hash and verify. */
export const ecdsa: AlgorithmDefinition = defineEcdsa<TokenKey>({
  name: 'a PKCS#11 token',
  check(_key, params, purpose) {
    if (params['nonce-type'] && purpose.startsWith('sign')) {
      throw new ProvenderError('ERR_UNSUPPORTED', 'a token chooses its own nonces: leave "nonce-type" out.');
    }
  },
  signDigest: (key, hash) => key.signEcdsa(hash),
  verifyDigest: (key, hash, signature) => key.verify(hash, signature),
})[0];
