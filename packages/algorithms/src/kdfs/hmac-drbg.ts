import { type AlgorithmDefinition, defineKdf, type KdfState, param, required } from '@provender/core/provider';
import { checkDigest, digestParams, fetchDigest } from '@provender/rules/digests';
import { noBytes } from '../bytes/strings.js';
import { type HmacMechanism, hmacMechanism } from '../random/hmac-mechanism.js';

function drawing(mechanism: HmacMechanism): KdfState {
  return {
    derive: (length) => mechanism.generate(length, noBytes),
    clone: () => drawing(mechanism.clone()),
    destroy: () => mechanism.destroy(),
  };
}

/** HMAC_DRBG with a given seed, for RFC 6979: EVP_KDF-HMAC-DRBG(7). Each derivation on a context returns the next output. */
export const hmacDrbgKdf: AlgorithmDefinition = defineKdf({
  names: ['HMAC-DRBG-KDF'],
  params: { ...digestParams, entropy: param.bytes({ min: 1 }), nonce: param.bytes({ min: 1 }) },
  check: checkDigest,
  create(params, provider) {
    const mechanism = hmacMechanism(fetchDigest(params, provider));
    mechanism.instantiate(required(params, 'entropy'), required(params, 'nonce'), noBytes);
    return drawing(mechanism);
  },
});
