import { Cipher, Kdf, ProvenderError, randomBytes } from '@provender/core';
import { concatBytes, type DecodeSession, wipe } from '@provender/core/provider';
import { truncated, wrongPassphrase } from '../errors.js';
import { type Fetching, paramList } from '../fetching.js';
import { withLatin1Fallback } from '../passphrase-encoding.js';
import { BLOB_HEADER_LENGTH, type BlobKey, isBlob, readBlob, viewOf, writeBlob } from './blob.js';

const MAGIC = 0xb0b5f11e;
/** Six little-endian words: magic, reserved, key usage, whether encrypted, salt length, BLOB length. */
const HEADER_LENGTH = 24;
const SALT_LENGTH = 16;
/** AT_KEYEXCHANGE and AT_SIGNATURE. */
const keyUsages = { RSA: 1, DSA: 2 } as const;

/** OpenSSL's "encrypt-level": none, RC4 with 40 secret bits, RC4 with 128. */
export const PvkLevel = { none: 0, weak: 1, strong: 2 } as const;

/** RC4 over all but the BLOB's header. It is its own inverse. */
function crypt(
  { libctx, query }: Fetching,
  level: number,
  pass: Uint8Array,
  salt: Uint8Array,
  blob: Uint8Array,
): Uint8Array {
  const rc4 = Cipher.fetch(libctx, 'RC4', query);
  const key = Kdf.fetch(libctx, 'PVKKDF', query).derive(
    20,
    paramList({ pass, salt, digest: 'SHA1', properties: query }),
  );
  if (level === PvkLevel.weak) key.fill(0, 5);
  const body = rc4.encrypt(key.subarray(0, 16), undefined, blob.subarray(BLOB_HEADER_LENGTH));
  const result = concatBytes([blob.subarray(0, BLOB_HEADER_LENGTH), body]);
  wipe(key, body);
  return result;
}

const invalid = (reason: string): ProvenderError =>
  new ProvenderError('ERR_FORMAT_INVALID', `the PVK file is malformed: ${reason}.`);

/** Reads a PVK file, or returns `undefined` for anything else (`b2i_PVK_bio`). */
export function readPvk(session: DecodeSession, passphrase: () => Uint8Array, bytes: Uint8Array): BlobKey | undefined {
  const view = viewOf(bytes);
  if (bytes.length < 4 || view.getUint32(0, true) !== MAGIC) return undefined;
  if (bytes.length < HEADER_LENGTH) throw truncated('PVK key');
  const [encrypted, saltLength, blobLength] = [12, 16, 20].map((offset) => view.getUint32(offset, true));
  const blobOffset = HEADER_LENGTH + saltLength;
  if (bytes.length < blobOffset + blobLength) throw truncated('PVK key');
  if (encrypted && saltLength === 0) throw invalid('it is encrypted, but has no salt');
  const stored = bytes.subarray(blobOffset, blobOffset + blobLength);
  const privateKeyOf = (blob: Uint8Array): BlobKey => {
    const key = readBlob(blob, session.libctx.limits);
    if (!key?.isPrivate) throw invalid('it holds no private key');
    return key;
  };
  if (saltLength === 0) return privateKeyOf(stored);
  if (blobLength < BLOB_HEADER_LENGTH + 4) throw invalid('it holds no private key');
  const key = withLatin1Fallback(session, passphrase(), (pass) => {
    // The file does not say which strength it has.
    for (const level of [PvkLevel.strong, PvkLevel.weak]) {
      const blob = crypt(session, level, pass, bytes.subarray(HEADER_LENGTH, blobOffset), stored);
      try {
        if (isBlob(blob)) return privateKeyOf(blob);
      } finally {
        wipe(blob);
      }
    }
    return undefined;
  });
  if (!key) throw wrongPassphrase('the PVK file');
  return key;
}

/** Writes a PVK file: `i2b_PVK_bio`. */
export function writePvk(fetching: Fetching, level: number, passphrase: () => Uint8Array, key: BlobKey): Uint8Array {
  const blob = writeBlob(key);
  try {
    const encrypted = level !== PvkLevel.none;
    const salt = encrypted ? randomBytes(fetching.libctx, SALT_LENGTH) : new Uint8Array(0);
    const header = new Uint8Array(HEADER_LENGTH);
    const words = [MAGIC, 0, keyUsages[key.keyType], Number(encrypted), salt.length, blob.length];
    for (const [index, word] of words.entries()) viewOf(header).setUint32(4 * index, word, true);
    return concatBytes([header, salt, encrypted ? crypt(fetching, level, passphrase(), salt, blob) : blob]);
  } finally {
    wipe(blob);
  }
}
