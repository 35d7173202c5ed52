import { Cipher, type CipherMode } from '@provender/core';
import {
  type AlgorithmDefinition,
  copyBytes,
  defineMac,
  invalidParam,
  type MacState,
  ProvenderError,
  type ProviderContext,
  param,
  quote,
  required,
  timingSafeEqual,
  type Values,
  wipe,
} from '@provender/core/provider';
import type { HashState } from '../digests/index.js';

/** The params by which a MAC, KDF or DRBG names the cipher that it builds on. */
export const cipherParams = { cipher: param.text(), properties: param.text() };

/** Fetches the cipher that params name, under the context's policy. It throws `ERR_PARAM_INVALID` for another mode. */
export function fetchCipher(params: Values<typeof cipherParams>, provider: ProviderContext, mode: CipherMode): Cipher {
  const name = required(params, 'cipher');
  const cipher = provider.fetch(Cipher, name, params.properties);
  if (cipher.mode === mode) return cipher;
  throw invalidParam('cipher', `a cipher in ${mode.toUpperCase()} mode, which ${quote(name)} is not`);
}

/** Defines CMAC (SP 800-38B). `create` is called with the fetched CBC cipher: EVP_MAC-CMAC(7). */
export function defineCmac(create: (key: Uint8Array, cipher: Cipher) => MacState): AlgorithmDefinition {
  return defineMac({
    names: ['CMAC'],
    params: cipherParams,
    lateParams: [],
    check: (params, provider) => params.cipher === undefined || fetchCipher(params, provider, 'cbc'),
    create(key, params, provider) {
      const cipher = fetchCipher(params, provider, 'cbc');
      if (cipher.blockSize === 8 || cipher.blockSize === 16) return create(key, cipher);
      throw invalidParam('cipher', 'plain CBC over a block of 64 or 128 bits');
    },
  });
}

/** The key and IV of GMAC's last tag. They are kept among the context's params, which are copied and wiped with it. */
interface GmacHistory {
  key?: Uint8Array;
  iv?: Uint8Array;
  lastKey?: Uint8Array;
  lastIv?: Uint8Array;
}

/**
 * Defines GMAC (SP 800-38D, 3). `create` is called with the fetched GCM cipher. Two tags under one key and IV let
 * anyone forge more (SP 800-38D, 8), so after `final` a `reset` needs a new IV or another key: EVP_MAC-GMAC(7).
 */
export function defineGmac(
  create: (key: Uint8Array, iv: Uint8Array, cipher: Cipher) => HashState,
): AlgorithmDefinition {
  const params = { ...cipherParams, iv: param.bytes() };
  const running = (gmac: HashState): MacState<typeof params> => ({
    size: 16,
    update: (bytes) => gmac.update(bytes),
    final(values: GmacHistory) {
      wipe(values.lastKey);
      values.lastKey = values.key && copyBytes(values.key);
      values.lastIv = values.iv ?? values.lastIv;
      delete values.iv;
      return gmac.final();
    },
    clone: () => running(gmac.clone()),
    destroy: () => gmac.destroy?.(),
  });
  return defineMac({
    names: ['GMAC', '1.0.9797.3.4'],
    params,
    lateParams: [],
    check: (values, provider) => values.cipher === undefined || fetchCipher(values, provider, 'gcm'),
    create(key, values, provider) {
      const cipher = fetchCipher(values, provider, 'gcm');
      const { lastKey, lastIv } = values as GmacHistory;
      const iv = values.iv ?? (lastKey && !timingSafeEqual(key, lastKey) ? lastIv : undefined);
      if (iv) return running(create(key, iv, cipher));
      throw new ProvenderError('ERR_PARAM_MISSING', 'GMAC needs the param "iv", with a new value for each message.');
    },
  });
}
