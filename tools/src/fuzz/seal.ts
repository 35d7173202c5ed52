import { createCipheriv, pbkdf2Sync } from 'node:crypto';
import { der } from '@provender/asn1';
import { PASSPHRASE } from './keys.js';
import { join } from './mutations/bytes.js';

/** Every salt and IV is the same, so that each key is derived only once. */
export const SALT: Uint8Array = new Uint8Array(16).fill(7);

export function encrypt(name: string, key: Uint8Array, iv: Uint8Array, plaintext: Uint8Array, pads = true): Uint8Array {
  const cipher = createCipheriv(name, key, iv).setAutoPadding(pads);
  return join(cipher.update(plaintext), cipher.final());
}

function pbes2With(cipher: Uint8Array): Uint8Array {
  const kdf = der.sequence(der.oid('1.2.840.113549.1.5.12'), der.sequence(der.octetString(SALT), der.integer(1)));
  return der.sequence(der.oid('1.2.840.113549.1.5.13'), der.sequence(kdf, cipher));
}

/** RFC 8018, A.4: PBKDF2 with one iteration, and AES-128-CBC. */
export const PBES2: Uint8Array = pbes2With(der.sequence(der.oid('2.16.840.1.101.3.4.1.2'), der.octetString(SALT)));

const pbes2Key = pbkdf2Sync(PASSPHRASE, SALT, 1, 16, 'sha1');

export const encryptPbes2 = (plaintext: Uint8Array): Uint8Array => encrypt('aes-128-cbc', pbes2Key, SALT, plaintext);

/** Encrypts any bytes as an EncryptedPrivateKeyInfo under AES-128-GCM: RFC 5084, 3.2. */
export function gcmKeyInfo(key: Uint8Array): Uint8Array {
  const cipher = createCipheriv('aes-128-gcm', pbes2Key, SALT);
  const sealed = join(cipher.update(key), cipher.final(), cipher.getAuthTag());
  const gcm = der.sequence(der.oid('2.16.840.1.101.3.4.1.6'), der.sequence(der.octetString(SALT), der.integer(16)));
  return der.sequence(pbes2With(gcm), der.octetString(sealed));
}

/** Encrypts any bytes as an EncryptedPrivateKeyInfo. */
export const encryptedKeyInfo = (key: Uint8Array): Uint8Array =>
  der.sequence(PBES2, der.octetString(encryptPbes2(key)));
