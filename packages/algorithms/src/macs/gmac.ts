import { type CipherCtx, makeParam } from '@provender/core';
import { type AlgorithmDefinition, defineMac, type MacState, param, required } from '@provender/core/provider';
import { cipherParams, fetchCipher } from '../fetching/cipher.js';
import { refuseLateParams } from './fixed-params.js';

function authenticating(gcm: CipherCtx): MacState {
  return {
    size: 16,
    setParams: refuseLateParams,
    update: (bytes) => void gcm.updateAad(bytes),
    final() {
      gcm.final();
      return gcm.getTag();
    },
    clone: () => authenticating(gcm.dup()),
    destroy: () => gcm.dispose(),
  };
}

/** GCM with only associated data (SP 800-38D, 3): EVP_MAC-GMAC(7). */
export const gmac: AlgorithmDefinition = defineMac({
  names: ['GMAC', '1.0.9797.3.4'],
  params: { ...cipherParams, iv: param.bytes() },
  create(key, params, provider) {
    const cipher = fetchCipher(params, provider, 'gcm');
    const iv = required(params, 'iv');
    return authenticating(cipher.newCtx('encrypt', key, iv, [makeParam('ivlen', iv.length)]));
  },
});
