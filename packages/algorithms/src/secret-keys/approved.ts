import { type AlgorithmDefinition, param } from '@provender/core/provider';
import { hkdfParams } from '@provender/rules/kdfs';
import { tls1PrfParams } from '../kdfs/tls1-prf.js';
import { kdfKeyAlgorithms } from './kdf-keys.js';
import { macKeyAlgorithms } from './mac-keys.js';

/** HMAC and CMAC as keys that sign, and HKDF and TLS1-PRF as keys that derive: those that OpenSSL's FIPS provider has. */
export const approvedSecretKeyAlgorithms: readonly AlgorithmDefinition[] = [
  ...macKeyAlgorithms({ name: 'HMAC', params: { digest: param.text() }, defaultDigest: 'SHA256' }),
  ...macKeyAlgorithms({ name: 'CMAC', hasCipher: true }),
  ...kdfKeyAlgorithms(['HKDF'], hkdfParams),
  ...kdfKeyAlgorithms(['TLS1-PRF'], tls1PrfParams),
];
