import { type AlgorithmDefinition, param } from '@provender/core/provider';
import { digestParams } from '@provender/rules/digests';
import { fetchMac } from '../derivation/mac.js';
import { defineDrbg } from './drbg.js';
import { fetchDrbgDigest } from './generator.js';
import { hmacMechanism } from './hmac-mechanism.js';

/** HMAC_DRBG (SP 800-90A, 10.1.2) over the digest that the param "digest" names: EVP_RAND-HMAC-DRBG(7). */
export const hmacDrbg: AlgorithmDefinition = defineDrbg({
  name: 'HMAC-DRBG',
  params: { ...digestParams, mac: param.text() },
  defaults: { mac: 'HMAC' },
  primitive: 'digest',
  mechanism(params, provider) {
    if (params.mac !== undefined) fetchMac(params, provider, ['HMAC']);
    return hmacMechanism(fetchDrbgDigest(params, provider));
  },
});
