import type { Cipher } from '@provender/core';
import { wipe } from '@provender/core/provider';
import { wrongPassphrase } from '../errors.js';
import type { Fetching } from '../fetching.js';
import { withPassphraseForms } from './bmp.js';
import { decryptSequence, fetchFileCipher, isWholeBlocks, storedIvLength } from './cipher.js';
import { chargeFor, derive, Purpose } from './derive.js';
import { invalidScheme, type PbeScheme } from './scheme.js';
import type { Unlocking } from './unlocking.js';

type KeyUser<Result> = (key: Uint8Array, iv: Uint8Array | undefined) => Result;

/** Lends the key and IV of a scheme, for each form of the passphrase until one gives a result (`EVP_PBE_CipherInit`). */
export function withKeyAndIv<Result>(
  fetching: Fetching,
  { derivation, iv: storedIv }: PbeScheme,
  cipher: Cipher,
  passphrase: Uint8Array,
  use: KeyUser<Result>,
): Result {
  const { keyLength } = cipher;
  const ivLength = storedIvLength(cipher);
  return withPassphraseForms(derivation, passphrase, (pass) => {
    // RFC 8018, 6.1.1: PBES1 cuts one output into key and IV.
    const derived = derive(fetching, derivation, pass, keyLength + (derivation.kdf === 'PBKDF1' ? ivLength : 0));
    try {
      const key = derived.subarray(0, keyLength);
      if (ivLength === 0) return use(key, undefined);
      if (derivation.kdf === 'PBKDF1') return use(key, derived.subarray(keyLength));
      return use(key, storedIv ?? derive(fetching, derivation, pass, ivLength, Purpose.iv));
    } finally {
      wipe(derived);
    }
  });
}

function checkFit({ derivation, iv }: PbeScheme, cipher: Cipher, ciphertext: Uint8Array): void {
  if (!isWholeBlocks(cipher, ciphertext)) throw invalidScheme('the ciphertext is not a whole number of blocks');
  if (derivation.kdf !== 'PBKDF2' && derivation.kdf !== 'SCRYPT') return;
  if ((derivation.keyLength ?? cipher.keyLength) !== cipher.keyLength) {
    throw invalidScheme(`the key length does not suit ${cipher.name}`);
  }
  if ((iv?.length ?? 0) !== storedIvLength(cipher)) throw invalidScheme(`the IV does not suit ${cipher.name}`);
}

/** Something that a scheme protects: always a SEQUENCE, whose first field has a known tag. */
export interface Protected {
  readonly what: string;
  readonly firstTag: number;
  readonly scheme: PbeScheme;
  readonly ciphertext: Uint8Array;
}

/** `PKCS12_item_decrypt_d2i`. The work is charged before the passphrase is asked for. */
export function decrypt(unlocking: Unlocking, { what, firstTag, scheme, ciphertext }: Protected): Uint8Array {
  chargeFor(unlocking, scheme.derivation);
  const passphrase = unlocking.passphrase();
  const cipher = fetchFileCipher(unlocking, scheme.cipher);
  checkFit(scheme, cipher, ciphertext);
  const plaintext = withKeyAndIv(unlocking, scheme, cipher, passphrase, (key, iv) =>
    decryptSequence(cipher, key, iv, ciphertext, firstTag),
  );
  if (!plaintext) throw wrongPassphrase(what);
  return plaintext;
}
