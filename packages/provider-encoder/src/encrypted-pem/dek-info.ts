import { type Cipher, Digest, ProvenderError, randomBytes } from '@provender/core';
import { concatBytes, type DecodeSession, decodeHex, encodeHex, wipe } from '@provender/core/provider';
import { wrongPassphrase } from '../errors.js';
import type { Fetching } from '../fetching.js';
import { withLatin1Fallback } from '../passphrase-encoding.js';
import { decryptSequence, fetchFileCipher, isWholeBlocks } from '../pbe/cipher.js';

/** The first bytes of the IV are also the salt. */
const SALT_LENGTH = 8;

/** `EVP_BytesToKey` with MD5 and one round, which is all that these headers can ask for. */
function withKey<Result>(
  { libctx, query }: Fetching,
  cipher: Cipher,
  passphrase: Uint8Array,
  iv: Uint8Array,
  use: (key: Uint8Array) => Result,
): Result {
  const md5 = Digest.fetch(libctx, 'MD5', query);
  const key = new Uint8Array(Math.ceil(cipher.keyLength / 16) * 16);
  try {
    for (let at = 0; at < key.length; at += 16) {
      const input = concatBytes([key.subarray(Math.max(0, at - 16), at), passphrase, iv.subarray(0, SALT_LENGTH)]);
      const block = md5.digest(input);
      key.set(block, at);
      wipe(input, block);
    }
    return use(key.subarray(0, cipher.keyLength));
  } finally {
    wipe(key);
  }
}

function invalid(reason: string): ProvenderError {
  return new ProvenderError('ERR_FORMAT_INVALID', `the headers of the encrypted PEM block are malformed: ${reason}.`);
}

/** Decrypts the body of a block that has the headers of RFC 1421, 4.6.1 (`PEM_do_header`). */
export function decryptPemBody(
  session: DecodeSession,
  headers: ReadonlyMap<string, string>,
  passphrase: () => Uint8Array,
  body: Uint8Array,
): Uint8Array {
  if (!/^4,\s*ENCRYPTED$/.test(headers.get('Proc-Type') ?? '')) throw invalid('Proc-Type is not "4,ENCRYPTED"');
  const [, name, hex] = /^([\w.-]+)\s*,\s*([\da-f]+)$/i.exec(headers.get('DEK-Info') ?? '') ?? [];
  if (!name) throw invalid('DEK-Info is not a cipher and an IV');
  const pass = passphrase();
  const cipher = fetchFileCipher(session, name);
  const iv = decodeHex(hex);
  if (iv?.length !== cipher.ivLength || cipher.ivLength < SALT_LENGTH) {
    throw invalid(`the IV does not suit ${cipher.name}`);
  }
  if (!isWholeBlocks(cipher, body)) {
    throw new ProvenderError(
      'ERR_FORMAT_TRUNCATED',
      'the encrypted PEM block is truncated: it is not a whole number of blocks. Check that all of it was copied.',
    );
  }
  const plaintext = withLatin1Fallback(session, pass, (form) =>
    withKey(session, cipher, form, iv, (key) => decryptSequence(cipher, key, iv, body)),
  );
  if (!plaintext) throw wrongPassphrase('the encrypted PEM block');
  return plaintext;
}

/** Encrypts the body of a block, and returns the headers that say how (`PEM_ASN1_write_bio`). */
export function encryptPemBody(
  fetching: Fetching,
  cipherName: string,
  passphrase: () => Uint8Array,
  plaintext: Uint8Array,
): { headers: [string, string][]; body: Uint8Array } {
  const cipher = fetchFileCipher(fetching, cipherName);
  if (cipher.ivLength < SALT_LENGTH || cipher.mode === 'wrap') {
    throw new ProvenderError(
      'ERR_UNSUPPORTED',
      `${cipher.name} cannot encrypt a PEM block, which takes its salt from the IV. Use AES-256-CBC.`,
    );
  }
  if (/-CTS$/i.test(cipher.name)) {
    const message = `${cipher.name} cannot encrypt a PEM block: OpenSSL reads none with ciphertext stealing. Use AES-256-CBC.`;
    throw new ProvenderError('ERR_UNSUPPORTED', message);
  }
  const iv = randomBytes(fetching.libctx, cipher.ivLength);
  const body = withKey(fetching, cipher, passphrase(), iv, (key) => cipher.encrypt(key, iv, plaintext));
  const dekInfo = `${cipher.name},${encodeHex(iv)}`.toUpperCase();
  return {
    headers: [
      ['Proc-Type', '4,ENCRYPTED'],
      ['DEK-Info', dekInfo],
    ],
    body,
  };
}
