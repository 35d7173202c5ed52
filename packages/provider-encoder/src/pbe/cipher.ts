import { readSequence } from '@provender/asn1';
import { Cipher, isProvenderError, ProvenderError } from '@provender/core';
import { wipe } from '@provender/core/provider';
import type { Fetching } from '../fetching.js';

/** Fetches a cipher that a key file can use. The formats have no place for a tag or a tweak. */
export function fetchFileCipher({ libctx, query }: Fetching, name: string): Cipher {
  const cipher = Cipher.fetch(libctx, name, query);
  if (!cipher.isAead && cipher.mode !== 'xts') return cipher;
  throw new ProvenderError(
    'ERR_UNSUPPORTED',
    `${cipher.name} cannot protect a key file: AEAD and XTS ciphers do not fit the format. Use AES-256-CBC.`,
  );
}

/** Returns the length of the IV that a file holds. Key wrap uses its standard one. */
export const storedIvLength = (cipher: Cipher): number => (cipher.mode === 'wrap' ? 0 : cipher.ivLength);

/** Whether a ciphertext has a length that the cipher can produce. */
export const isWholeBlocks = (cipher: Cipher, ciphertext: Uint8Array): boolean =>
  ciphertext.length > 0 && ciphertext.length % cipher.blockSize === 0;

/** One wrong key in 256 yields valid padding, and a stream cipher has none, so the plaintext's structure is checked too. */
function isSequenceOfElements(plaintext: Uint8Array, firstTag: number | undefined, maxDepth: number): boolean {
  try {
    const fields = readSequence(plaintext, { ber: true, maxDepth });
    if (!fields.done) fields.element(firstTag);
    while (!fields.done) fields.element();
    return true;
  } catch (error) {
    if (isProvenderError(error, 'ERR_LIMIT_EXCEEDED')) throw error;
    return false;
  }
}

/**
 * Decrypts a SEQUENCE whose first field has the ASN.1 tag, if one is given, or returns `undefined` if the key is wrong.
 * `taglen` is for GCM.
 */
export function decryptSequence(
  cipher: Cipher,
  key: Uint8Array,
  iv: Uint8Array | undefined,
  ciphertext: Uint8Array,
  firstTag?: number,
  taglen?: number,
): Uint8Array | undefined {
  let plaintext: Uint8Array | undefined;
  try {
    plaintext = cipher.decrypt(key, iv, ciphertext, taglen ? { taglen } : undefined);
    if (isSequenceOfElements(plaintext, firstTag, cipher.libctx.limits.asn1Depth)) return plaintext;
  } catch (error) {
    wipe(plaintext);
    if (!isProvenderError(error, 'ERR_DECRYPT_FAILED')) throw error;
  }
  wipe(plaintext);
  return undefined;
}
