import { ProvenderError, param, type Values } from '@provender/core/provider';
import type { PbeSettings } from './encrypt.js';

/** The options of `openssl pkcs8`. The param "cipher" stands for both `-v2` and `-v1`. */
export const pbeParams = () => ({
  iter: param.uint({ min: 1 }),
  prf: param.text(),
  saltlen: param.uint({ min: 1, max: 1024 }),
  kdf: param.choice(['PBKDF2', 'SCRYPT']),
  n: param.uint({ min: 2 }),
  r: param.uint({ min: 1 }),
  p: param.uint({ min: 1 }),
});

/** The names of `pbeParams`, all of which set how strongly a key is protected. */
export const PBE_PARAM_NAMES = ['iter', 'prf', 'saltlen', 'kdf', 'n', 'r', 'p'];

/** Returns the settings that a cipher and `pbeParams` ask for. */
export function pbeSettings(cipher: string | undefined, params: Values<ReturnType<typeof pbeParams>>): PbeSettings {
  const { iter, prf, saltlen, kdf, n, r, p } = params;
  const hasCosts = (n ?? r ?? p) !== undefined;
  if (hasCosts && kdf === 'PBKDF2') {
    throw new ProvenderError('ERR_PARAM_INVALID', 'the params "n", "r" and "p" are costs of scrypt, not of PBKDF2.');
  }
  const scrypt = hasCosts || kdf === 'SCRYPT' ? { n, r, p } : undefined;
  return { cipher, iterations: iter, prf, saltLength: saltlen, scrypt };
}
