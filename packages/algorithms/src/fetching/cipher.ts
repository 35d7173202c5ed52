import { Cipher, type CipherMode } from '@provender/core';
import { invalidParam, type ProviderContext, param, quote, required, type Values } from '@provender/core/provider';

/** The params that choose the cipher under a MAC, KDF or DRBG. */
export const cipherParams = { cipher: param.text(), properties: param.text() };

/** The cipher that params name, which must be in the given mode. */
export function fetchCipher(params: Values<typeof cipherParams>, provider: ProviderContext, mode: CipherMode): Cipher {
  const name = required(params, 'cipher');
  const cipher = provider.fetch(Cipher, name, params.properties);
  if (cipher.mode === mode) return cipher;
  throw invalidParam('cipher', `a cipher in ${mode.toUpperCase()} mode, which ${quote(name)} is not`);
}
