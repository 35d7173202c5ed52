import { decryptFailed } from '@provender/core/provider';

/** Runs one of noble's decryptions, whose lengths have been checked, and turns its error into `ERR_DECRYPT_FAILED`. */
export function mapDecryptError(decrypt: () => Uint8Array): Uint8Array {
  try {
    return decrypt();
  } catch (error) {
    // Running out of memory says nothing about the message.
    throw error instanceof RangeError ? error : decryptFailed();
  }
}
