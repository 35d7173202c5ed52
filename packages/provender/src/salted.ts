import {
  Cipher,
  type CipherName,
  Digest,
  type DigestName,
  Kdf,
  type LibCtx,
  ProvenderError,
  randomBytes,
} from '@provender/core';
import { concatBytes, copyBytes, invalidParam, wipe } from '@provender/core/provider';

const MAGIC = 'Salted__';
const SALT_LENGTH = 8;
const PBKDF2_ITERATIONS = 10_000;

/** How `openssl enc` turns a passphrase into a key. Nothing in the data says so: both sides must agree. */
export interface SaltedOptions {
  /** `-md`, by default SHA256. crypto-js, `createCipher` and OpenSSL before 1.1.0 use MD5. */
  readonly digest?: DigestName | undefined;
  /** `true` is `-pbkdf2`, and a number `-iter`. Without it the key is one hash away from the passphrase. */
  readonly pbkdf2?: boolean | number | undefined;
  /** `-saltlen`, by default 8. With 0 there is no salt and no header: `-nosalt`, and `createCipher`. */
  readonly saltLength?: number | undefined;
  /** The property query for the cipher, the digest and the KDF. */
  readonly query?: string | undefined;
}

function requireBytes(value: Uint8Array, what: string): Uint8Array {
  if (ArrayBuffer.isView(value) && value[Symbol.toStringTag] === 'Uint8Array') return value;
  throw new ProvenderError('ERR_INVALID_ARGUMENT', `${what} must be a Uint8Array.`);
}

function saltLengthOf({ saltLength = SALT_LENGTH }: SaltedOptions): number {
  if (Number.isInteger(saltLength) && saltLength >= 0 && saltLength <= 64) return saltLength;
  throw invalidParam('saltLength', 'a whole number from 0 to 64');
}

/** `EVP_BytesToKey` with a count of 1: each block is the hash of the one before, the passphrase and the salt. */
function bytesToKey(digest: Digest, passphrase: Uint8Array, salt: Uint8Array, length: number): Uint8Array {
  if (digest.isXof || digest.size === 0) throw invalidParam('digest', 'a digest of fixed length, such as SHA256');
  const blocks: Uint8Array[] = [];
  while (blocks.length * digest.size < length) {
    const input = concatBytes([...blocks.slice(-1), passphrase, salt]);
    blocks.push(digest.digest(input));
    wipe(input);
  }
  const material = concatBytes(blocks);
  wipe(...blocks);
  return material;
}

/** The key and IV that `openssl enc -P` prints: `EVP_BytesToKey`, or `PKCS5_PBKDF2_HMAC`. Text is taken as UTF-8. */
export function saltedKey(
  cipher: Cipher,
  passphrase: string | Uint8Array,
  salt: Uint8Array,
  { digest = 'SHA256', pbkdf2 = false, query }: SaltedOptions = {},
): { key: Uint8Array; iv: Uint8Array } {
  const { libctx, keyLength, ivLength } = cipher;
  const length = keyLength + ivLength;
  requireBytes(salt, 'the salt');
  const pass =
    typeof passphrase === 'string'
      ? new TextEncoder().encode(passphrase)
      : copyBytes(requireBytes(passphrase, 'a passphrase that is not text'));
  let material: Uint8Array | undefined;
  try {
    const iter = pbkdf2 === true ? PBKDF2_ITERATIONS : pbkdf2;
    material =
      iter === false
        ? bytesToKey(Digest.fetch(libctx, digest, query), pass, salt, length)
        : Kdf.fetch(libctx, 'PBKDF2', query).derive(length, { pass, salt, iter, digest, pkcs5: 1, properties: query });
    return { key: material.slice(0, keyLength), iv: material.slice(keyLength, length) };
  } finally {
    wipe(pass, material);
  }
}

/** What `openssl enc` writes before the ciphertext: `Salted__` and the salt. */
export function writeSaltedHeader(salt: Uint8Array): Uint8Array {
  return concatBytes([new TextEncoder().encode(MAGIC), requireBytes(salt, 'the salt')]);
}

/** The salt in the header that the data starts with. The ciphertext starts after 8 more bytes than the salt has. */
export function readSaltedHeader(data: Uint8Array, options: Pick<SaltedOptions, 'saltLength'> = {}): Uint8Array {
  const end = MAGIC.length + saltLengthOf(options);
  if (!MAGIC.startsWith(String.fromCharCode(...requireBytes(data, 'the data').subarray(0, MAGIC.length)))) {
    const message = `bad magic number: the data does not start with "${MAGIC}". It may be base64, or have no salt.`;
    throw new ProvenderError('ERR_FORMAT_INVALID', message);
  }
  if (data.length >= end) return copyBytes(data.subarray(MAGIC.length, end));
  throw new ProvenderError('ERR_FORMAT_TRUNCATED', `the data ends inside its "${MAGIC}" header.`);
}

function crypt(
  libctx: LibCtx,
  name: CipherName,
  passphrase: string | Uint8Array,
  salt: Uint8Array,
  options: SaltedOptions,
  use: (cipher: Cipher, key: Uint8Array, iv: Uint8Array | undefined) => Uint8Array,
): Uint8Array {
  const cipher = Cipher.fetch(libctx, name, options.query);
  if (cipher.isAead || cipher.mode === 'xts') {
    throw new ProvenderError(
      'ERR_UNSUPPORTED',
      `the format of openssl enc has no place for ${cipher.name}. Use CBC or CTR.`,
    );
  }
  const { key, iv } = saltedKey(cipher, passphrase, salt, options);
  try {
    return use(cipher, key, iv.length > 0 ? iv : undefined);
  } finally {
    wipe(key, iv);
  }
}

/** Encrypts as `openssl enc` does. The format is not authenticated: use it only where a reader demands it. */
export function encryptSalted(
  libctx: LibCtx,
  cipher: CipherName,
  passphrase: string | Uint8Array,
  plaintext: Uint8Array,
  options: SaltedOptions = {},
): Uint8Array {
  const salt = randomBytes(libctx, saltLengthOf(options));
  const body = crypt(libctx, cipher, passphrase, salt, options, (fetched, key, iv) =>
    fetched.encrypt(key, iv, plaintext),
  );
  return salt.length > 0 ? concatBytes([writeSaltedHeader(salt), body]) : body;
}

function fromBase64(text: string): Uint8Array {
  try {
    return Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
  } catch {
    throw new ProvenderError('ERR_FORMAT_INVALID', 'data that is given as text must be base64.');
  }
}

/**
 * Opens what `openssl enc`, crypto-js or `createCipher` wrote, as bytes or as base64 text. Only the padding shows a
 * wrong passphrase (`ERR_DECRYPT_FAILED`), so about one in 256, and every one in a stream mode, gives garbage instead.
 */
export function decryptSalted(
  libctx: LibCtx,
  cipher: CipherName,
  passphrase: string | Uint8Array,
  data: string | Uint8Array,
  options: SaltedOptions = {},
): Uint8Array {
  const bytes = typeof data === 'string' ? fromBase64(data) : requireBytes(data, 'data that is not text');
  const salt = saltLengthOf(options) > 0 ? readSaltedHeader(bytes, options) : new Uint8Array(0);
  const body = bytes.subarray(salt.length > 0 ? MAGIC.length + salt.length : 0);
  return crypt(libctx, cipher, passphrase, salt, options, (fetched, key, iv) => fetched.decrypt(key, iv, body));
}
