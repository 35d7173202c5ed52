import type { AlgorithmDefinition } from '@provender/core/provider';
import { succeeds } from '../platform.js';
import { ecAlgorithms } from './ec.js';
import { fromJwk } from './platform-key.js';
import { rawKeyAlgorithms } from './raw-keys.js';
import { rsaKeys } from './rsa-key.js';
import { rsaCipher, rsaSignature } from './rsa-operations.js';

/** Key types and the operations on them. What the platform cannot take throws `ERR_UNSUPPORTED`. */
export function keyAlgorithms(): AlgorithmDefinition[] {
  const hasRsa = succeeds(() => fromJwk({ kty: 'RSA', n: '_'.repeat(344), e: 'AQAB' }).asymmetricKeyType === 'rsa');
  return [...(hasRsa ? [rsaKeys, rsaSignature, rsaCipher] : []), ...ecAlgorithms(), ...rawKeyAlgorithms()];
}
