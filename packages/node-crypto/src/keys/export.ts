import type { Buffer } from 'node:buffer';
import type { Key, LibCtx } from '@provender/core';
import { copyBytes } from '@provender/core/provider';
import { type Options, requireChoice } from '../calls/arguments.js';
import { isBinary, toBuffer, toBytes } from '../calls/bytes.js';
import { invalidValue, nodeError, operationFailed, translating } from '../calls/errors.js';
import { warnOfIgnoredOptions } from '../calls/options.js';
import { fetchCipher } from '../names.js';
import { writeJwk } from './jwk.js';

const structures = {
  spki: { structure: 'SubjectPublicKeyInfo', onlyFor: undefined },
  pkcs8: { structure: 'PrivateKeyInfo', onlyFor: undefined },
  pkcs1: { structure: 'type-specific', onlyFor: 'rsa' },
  sec1: { structure: 'type-specific', onlyFor: 'ec' },
};

/** The values of the option "type". */
export const typesFor = { public: ['spki', 'pkcs1'], private: ['pkcs8', 'pkcs1', 'sec1'] } as const;

function incompatible(type: string, reason: string): Error {
  return nodeError([Error, 'ERR_CRYPTO_INCOMPATIBLE_KEY_OPTIONS', `The selected key encoding ${type} ${reason}.`]);
}

/** Returns the option "passphrase" as bytes, which may be a view of the caller's. */
export function passphraseOf({ passphrase, encoding }: Options): Uint8Array {
  if (typeof passphrase === 'string' || isBinary(passphrase)) return toBytes(passphrase, 'passphrase', encoding);
  throw invalidValue('options.passphrase', 'a string or a Buffer');
}

function encryptionOf(options: Options, type: string): { cipher: string; passphrase: Uint8Array } | undefined {
  const { cipher = null, passphrase, format } = options;
  if (cipher === null && passphrase === undefined) return undefined;
  if (typeof cipher !== 'string') throw invalidValue('options.cipher', 'the name of a cipher');
  if (format === 'der' && type !== 'pkcs8') throw incompatible(type, 'does not support encryption');
  return { cipher, passphrase: copyBytes(passphraseOf(options)) };
}

/**
 * Checks the options of `export`, and returns a function that encodes a key with them. `generateKeyPair` needs the
 * check before there is a key.
 */
export function exporter(
  libctx: LibCtx,
  options: Options,
  selection: 'public' | 'private',
  keyType: string,
): (key: Key) => Buffer | string | object {
  warnOfIgnoredOptions(libctx, 'a key encoding', options);
  const format = requireChoice(options.format, 'options.format', ['pem', 'der', 'jwk']);
  if (format === 'jwk') {
    if (selection === 'private' && options.passphrase !== undefined)
      throw incompatible(format, 'does not support encryption');
    return (key) => writeJwk(key, selection);
  }
  const type = requireChoice(options.type, 'options.type', typesFor[selection]);
  const { structure, onlyFor = keyType } = structures[type];
  if (onlyFor !== keyType) throw incompatible(type, `can only be used for ${onlyFor.toUpperCase()} keys`);
  const encryption = selection === 'private' ? encryptionOf(options, type) : undefined;
  return (key) => {
    if (encryption) fetchCipher(libctx, encryption.cipher);
    const output = format.toUpperCase();
    const bytes = translating(operationFailed, () => key.encode({ selection, output, structure, ...encryption }));
    return format === 'pem' ? toBuffer(bytes).toString() : toBuffer(bytes);
  };
}
