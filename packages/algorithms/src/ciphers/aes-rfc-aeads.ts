import { aessiv, gcmsiv } from '@noble/ciphers/aes.js';
import { type AlgorithmDefinition, concatBytes } from '@provender/core/provider';
import { aesRules, wholeMessages } from '@provender/rules/ciphers';
import { aes } from './aes.js';
import { inModes, type Mode } from './block-cipher.js';
import { ocb } from './modes/ocb.js';
import { mapDecryptError } from './noble-decrypt.js';

/** RFC 5297. The tag is the IV, and depends on the whole plaintext. Noble puts it before the ciphertext. */
const siv: Mode = () => ({
  start: wholeMessages(({ key, aad, input, tag }) => {
    if (tag) return { output: mapDecryptError(() => aessiv(key, ...aad).decrypt(concatBytes([tag, input]))), tag };
    const sealed = aessiv(key, ...aad).encrypt(input);
    return { output: sealed.slice(16), tag: sealed.slice(0, 16) };
  }),
});

/** RFC 8452. */
const gcmSiv: Mode = () => ({
  start: wholeMessages(({ key, aad, input, tag }, { iv }) => {
    const aead = gcmsiv(key, iv, concatBytes(aad));
    if (tag) return { output: mapDecryptError(() => aead.decrypt(concatBytes([input, tag]))), tag };
    const sealed = aead.encrypt(input);
    return { output: sealed.slice(0, -16), tag: sealed.slice(-16) };
  }),
  encrypt: (key, iv, input, aad) => gcmsiv(key, iv, aad).encrypt(input),
  decrypt: (key, iv, input, aad) => mapDecryptError(() => gcmsiv(key, iv, aad).decrypt(input)),
});

/** AES in the AEAD modes that NIST has not approved: OCB, SIV and GCM-SIV. EVP_CIPHER-AES(7). */
export const aesRfcAeads: readonly AlgorithmDefinition[] = inModes(aesRules(), aes, { ocb, siv, 'gcm-siv': gcmSiv });
