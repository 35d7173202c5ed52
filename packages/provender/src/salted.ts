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
import {
  bytesToLatin1,
  concatBytes,
  copyBytes,
  invalidParam,
  latin1ToBytes,
  requireBytes,
  warnOfUnknownOptions,
  wipe,
} from '@provender/core/provider';
import { defaultLibCtx } from './contexts.js';

const MAGIC = 'Salted__';
const SALT_LENGTH = 8;
const PBKDF2_ITERATIONS = 10_000;

/** How `openssl enc` turns a passphrase into a key. The data does not record these, so both sides must agree. */
export interface SaltedOptions {
  /**
   * The digest that derives the key, by default SHA256: `-md`. crypto-js, `createCipher` and OpenSSL before 1.1.0 use
   * MD5.
   */
  readonly digest?: DigestName | undefined;
  /**
   * The iterations of PBKDF2 (`-iter`), or `true` for 10,000 (`-pbkdf2`). Without it the key is one hash away from the
   * passphrase.
   */
  readonly pbkdf2?: boolean | number | undefined;
  /** The bytes of salt, by default 8: `-saltlen`. With 0 there is no salt and no header: `-nosalt`, and `createCipher`. */
  readonly saltLength?: number | undefined;
  /** The property query for the cipher, the digest and the KDF. */
  readonly query?: string | undefined;
}

const OPTIONS = ['digest', 'pbkdf2', 'saltLength', 'query'] as const;

/** The flags of `openssl enc`, and other libraries' names, that an option here stands for. */
const OTHER_NAMES = {
  pbkdf2: ['iter', 'iterations', 'rounds', 'count', 'cost', 'kdf', 'scrypt'],
  digest: ['md', 'hash', 'hasher', 'prf'],
  saltLength: ['saltlen', 'saltSize', 'salt', 'nosalt'],
  query: ['properties', 'propquery'],
};

/** Throws for an unknown option that seems meant for the key's derivation, which would be weaker without it. */
function checkEncryptOptions(libctx: LibCtx, options: SaltedOptions): void {
  for (const [own, others] of Object.entries(OTHER_NAMES)) {
    const name = others.find((other) => options?.[other as keyof SaltedOptions] !== undefined);
    if (name) throw new ProvenderError('ERR_PARAM_UNKNOWN', `there is no option "${name}". Did you mean "${own}"?`);
  }
  warnOfUnknownOptions(libctx, 'encryptSalted', options, OPTIONS, [...OPTIONS, ...Object.values(OTHER_NAMES).flat()]);
}

/** Only warns of an unknown option: data that version 0.1.0 encrypted while ignoring one must still open with it. */
function warnOfIgnoredOptions(libctx: Pick<LibCtx, 'warn'>, call: string, options: SaltedOptions): void {
  if (typeof options === 'object' && !(Symbol.iterator in Object(options)))
    warnOfUnknownOptions(libctx, call, options, OPTIONS);
  else libctx.warn('WARN_OPTION_IGNORED', `${call}: the options are not a plain object, so they are ignored.`);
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

/**
 * Derives the key and IV that `openssl enc -P` prints. They are yours to wipe. Text is taken as UTF-8. Without the
 * option `pbkdf2` this is one round of SHA-256, which does not slow a search for the passphrase. `EVP_BytesToKey`, or
 * `PKCS5_PBKDF2_HMAC`.
 */
export function saltedKey(
  cipher: Cipher,
  passphrase: string | Uint8Array,
  salt: Uint8Array,
  { digest, pbkdf2, query }?: SaltedOptions,
): { key: Uint8Array; iv: Uint8Array };
export function saltedKey(
  cipher: Cipher,
  passphrase: string | Uint8Array,
  salt: Uint8Array,
  options: SaltedOptions = {},
): { key: Uint8Array; iv: Uint8Array } {
  const { libctx } = cipher;
  const { length } = requireBytes(salt, 'the salt');
  warnOfIgnoredOptions(libctx, 'saltedKey', options);
  if ((options.saltLength ?? length) !== length) {
    libctx.warn('WARN_OPTION_IGNORED', 'saltedKey: "saltLength" is ignored, and the salt is used whole.');
  }
  return deriveKey(cipher, passphrase, salt, options);
}

function deriveKey(
  cipher: Cipher,
  passphrase: string | Uint8Array,
  salt: Uint8Array,
  { digest = 'SHA256', pbkdf2 = false, query }: SaltedOptions,
): { key: Uint8Array; iv: Uint8Array } {
  const { libctx, keyLength, ivLength } = cipher;
  const length = keyLength + ivLength;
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

/** Returns what `openssl enc` writes before the ciphertext: `Salted__` and the salt. */
export function writeSaltedHeader(salt: Uint8Array): Uint8Array {
  return concatBytes([new TextEncoder().encode(MAGIC), requireBytes(salt, 'the salt')]);
}

/** Returns the salt from the header that the data starts with. The header is 8 bytes longer than the salt. */
export function readSaltedHeader(data: Uint8Array, options: Pick<SaltedOptions, 'saltLength'> = {}): Uint8Array {
  // This call has no context of its own, and makes the default one only if it has to warn.
  warnOfIgnoredOptions({ warn: (code, message) => defaultLibCtx().warn(code, message) }, 'readSaltedHeader', options);
  return readSalt(data, options);
}

function readSalt(data: Uint8Array, options: SaltedOptions): Uint8Array {
  const end = MAGIC.length + saltLengthOf(options);
  if (!MAGIC.startsWith(bytesToLatin1(requireBytes(data, 'the data').subarray(0, MAGIC.length)))) {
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
  const { key, iv } = deriveKey(cipher, passphrase, salt, options);
  try {
    return use(cipher, key, iv.length > 0 ? iv : undefined);
  } finally {
    wipe(key, iv);
  }
}

/**
 * Encrypts with a passphrase, as `openssl enc` does. The format is not authenticated, so use it only where a reader
 * demands it. Set the option `pbkdf2`: by default the key is one round of SHA-256 from the passphrase. A misspelt
 * option, such as `iter`, is refused.
 *
 * @example
 * ```js
 * import { decryptSalted, defaultLibCtx, encryptSalted } from 'provender';
 *
 * const [libctx, options] = [defaultLibCtx(), { pbkdf2: 600_000 }];
 * const data = encryptSalted(libctx, 'AES-256-CBC', 'correct horse', new TextEncoder().encode('hello'), options);
 * new TextDecoder().decode(decryptSalted(libctx, 'AES-256-CBC', 'correct horse', data, options)); // => 'hello'
 * ```
 */
export function encryptSalted(
  libctx: LibCtx,
  cipher: CipherName,
  passphrase: string | Uint8Array,
  plaintext: Uint8Array,
  options: SaltedOptions = {},
): Uint8Array {
  checkEncryptOptions(libctx, options);
  const salt = randomBytes(libctx, saltLengthOf(options));
  const body = crypt(libctx, cipher, passphrase, salt, options, (fetched, key, iv) =>
    fetched.encrypt(key, iv, plaintext),
  );
  return salt.length > 0 ? concatBytes([writeSaltedHeader(salt), body]) : body;
}

function fromBase64(text: string): Uint8Array {
  try {
    return latin1ToBytes(atob(text));
  } catch {
    throw new ProvenderError('ERR_FORMAT_INVALID', 'data that is given as text must be base64.');
  }
}

/**
 * Decrypts what `openssl enc`, crypto-js or `createCipher` wrote, given as bytes or as base64 text. The options must be
 * those that it was written with. Only the padding shows a wrong passphrase (`ERR_DECRYPT_FAILED`), so about one wrong
 * passphrase in 256, and every one in a stream mode, returns garbage instead.
 */
export function decryptSalted(
  libctx: LibCtx,
  cipher: CipherName,
  passphrase: string | Uint8Array,
  data: string | Uint8Array,
  options: SaltedOptions = {},
): Uint8Array {
  warnOfIgnoredOptions(libctx, 'decryptSalted', options);
  const bytes = typeof data === 'string' ? fromBase64(data) : requireBytes(data, 'data that is not text');
  const salt = saltLengthOf(options) > 0 ? readSalt(bytes, options) : new Uint8Array(0);
  const body = bytes.subarray(salt.length > 0 ? MAGIC.length + salt.length : 0);
  return crypt(libctx, cipher, passphrase, salt, options, (fetched, key, iv) => fetched.decrypt(key, iv, body));
}
