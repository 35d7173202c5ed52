import { type LibCtx, ProvenderError } from '@provender/core';
import { checkLimit, copyBytes, wipe } from '@provender/core/provider';
import type { Unlocking } from '../pbe/unlocking.js';
import { type Opening, openPfx, type Pkcs12 } from './read.js';
import { type Pkcs12Contents, type Pkcs12Protection, writePfx } from './write.js';

export type { PbeSettings } from '../pbe/encrypt.js';
export { type Derivation, describeScheme, type PbeScheme } from '../pbe/scheme.js';
export type { Pkcs12Attribute, Pkcs12Bag } from './bags.js';
export type { Pkcs12Mac, Pkcs12MacSettings } from './mac.js';
export type { Pkcs12, Pkcs12Safe } from './read.js';
export type { Pkcs12Contents, Pkcs12Item } from './write.js';

/** What reading and writing have in common. */
export interface Pkcs12Options {
  /** Text is taken as UTF-8. In reading, an empty passphrase is tried if there is none. */
  readonly passphrase?: string | Uint8Array | undefined;
  /** For a MAC that has a passphrase of its own: `-twopass`. */
  readonly macPassphrase?: string | Uint8Array | undefined;
  /** The property query for ciphers, digests and KDFs. */
  readonly query?: string | undefined;
}

/** How `readPkcs12` opens a file. */
export interface ReadPkcs12Options extends Pkcs12Options, Opening {}

/** How `writePkcs12` protects a file. */
export interface WritePkcs12Options extends Pkcs12Options, Pkcs12Protection {}

const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';

function passphraseBytes(given: unknown): Uint8Array | undefined {
  if (given === undefined) return undefined;
  if (typeof given === 'string') return new TextEncoder().encode(given);
  if (isBytes(given)) return copyBytes(given);
  throw new ProvenderError('ERR_INVALID_ARGUMENT', 'a passphrase must be a string or a Uint8Array.');
}

function withPassphrases<Result>(
  options: Pkcs12Options,
  use: (passphrase: () => Uint8Array, macPassphrase: (() => Uint8Array) | undefined) => Result,
): Result {
  const [main, mac] = [options.passphrase, options.macPassphrase].map(passphraseBytes);
  function passphrase(): Uint8Array {
    if (main) return main;
    throw new ProvenderError(
      'ERR_PASSPHRASE_REQUIRED',
      'a passphrase is needed for the PKCS#12 file, and none was given. Pass it as the option "passphrase".',
    );
  }
  try {
    return use(passphrase, mac && (() => mac));
  } finally {
    wipe(main, mac);
  }
}

/**
 * Verifies a PKCS#12 file and lists all that is in it (`PKCS12_parse`, `openssl pkcs12 -info`). For just the key, use
 * `Key.decode`. The keys in the result are in the clear, and are the caller's to wipe.
 */
export function readPkcs12(libctx: LibCtx, bytes: Uint8Array, options: ReadPkcs12Options = {}): Pkcs12 {
  if (!isBytes(bytes)) throw new ProvenderError('ERR_INVALID_ARGUMENT', 'a PKCS#12 file must be a Uint8Array.');
  checkLimit(libctx.limits, 'fileSize', bytes.length, "the PKCS#12 file's size");
  const spent = { kdfIterations: 0, kdfMemory: 0 };
  const spend: Unlocking['spend'] = (limit, amount) => {
    spent[limit] += amount;
    checkLimit(libctx.limits, limit, spent[limit], 'the work that this file asks for, in total,');
  };
  return withPassphrases(options, (passphrase, macPassphrase) =>
    openPfx({ libctx, query: options.query, spend, passphrase }, bytes, options, macPassphrase),
  );
}

/** Writes a key, certificates or both as a PKCS#12 file (`PKCS12_create`, `openssl pkcs12 -export`). */
export function writePkcs12(libctx: LibCtx, contents: Pkcs12Contents, options: WritePkcs12Options): Uint8Array {
  return withPassphrases(options, (passphrase, macPassphrase) =>
    writePfx({ libctx, query: options.query }, contents, options, passphrase, macPassphrase),
  );
}
