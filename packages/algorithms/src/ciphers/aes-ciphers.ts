import * as noble from '@noble/ciphers/aes.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { aesRules, type CipherPrimitives } from '@provender/rules/ciphers';
import { aes } from './aes.js';
import { inModes, type Mode } from './block-cipher.js';
import { basicModes, cbc } from './modes/basic.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { cts } from './modes/cts.js';
import { gcm } from './modes/gcm.js';
import { wrap } from './modes/wrap.js';
import { xts } from './modes/xts.js';
import { mapDecryptError } from './noble-decrypt.js';

/** Adds noble's functions for whole messages, which are faster than a stream. */
function withShortcuts(mode: Mode, shortcuts: Pick<CipherPrimitives, 'encrypt' | 'decrypt'>): Mode {
  return (algorithm, rules) => ({ ...mode(algorithm, rules), ...shortcuts });
}

/** AES in the modes of SP 800-38A to 38F, which are those of OpenSSL's FIPS provider: EVP_CIPHER-AES(7). */
export const aesCiphers: readonly AlgorithmDefinition[] = inModes(aesRules(), aes, {
  ...basicModes,
  cbc: withShortcuts(cbc, {
    encrypt: (key, iv, input) => noble.cbc(key, iv).encrypt(input),
    decrypt: (key, iv, input) => mapDecryptError(() => noble.cbc(key, iv).decrypt(input)),
  }),
  ctr: withShortcuts(ctr, {
    encrypt: (key, iv, input) => noble.ctr(key, iv).encrypt(input),
    decrypt: (key, iv, input) => noble.ctr(key, iv).decrypt(input),
  }),
  // Noble refuses IVs under 8 bytes, which OpenSSL takes.
  gcm: withShortcuts(gcm, {
    encrypt: (key, iv, input, aad) => (iv.length < 8 ? undefined : noble.gcm(key, iv, aad).encrypt(input)),
    decrypt: (key, iv, input, aad) =>
      iv.length < 8 ? undefined : mapDecryptError(() => noble.gcm(key, iv, aad).decrypt(input)),
  }),
  cts,
  ccm,
  xts,
  wrap,
  'wrap-pad': wrap,
  'wrap-inv': wrap,
  'wrap-pad-inv': wrap,
});
