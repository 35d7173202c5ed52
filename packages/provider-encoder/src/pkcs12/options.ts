import type { LibCtx, Repair } from '@provender/core';
import { ProvenderError, requireOptions, warnOfUnknownOptions } from '@provender/core/provider';
import type { PbeSettings } from '../pbe/encrypt.js';
import { PBE_PARAM_NAMES } from '../pbe/params.js';
import type { Opening } from './read.js';
import type { Pkcs12Contents, Pkcs12Protection } from './write.js';

/** The options that `readPkcs12` and `writePkcs12` have in common. */
export interface Pkcs12Options {
  /** Text is taken as UTF-8. `readPkcs12` tries an empty passphrase if there is none. */
  readonly passphrase?: string | Uint8Array | undefined;
  /** For a MAC that has a passphrase of its own: `-twopass`. */
  readonly macPassphrase?: string | Uint8Array | undefined;
  /** The property query for ciphers, digests and KDFs. */
  readonly query?: string | undefined;
}

/** How `readPkcs12` opens a file. */
export interface ReadPkcs12Options extends Pkcs12Options, Opening {
  /** For a key that has its own passphrase. Used only if `passphrase` does not open it. */
  readonly keyPassphrase?: string | Uint8Array | undefined;
  /** Throws `ERR_FORMAT_INVALID` for bytes after the file, or a passphrase that its writer took as Latin-1. */
  readonly strict?: boolean | undefined;
  /** Is called once for each kind of damage that is repaired. */
  readonly onRepair?: ((repair: Repair) => void) | undefined;
}

/** How `writePkcs12` protects a file. */
export interface WritePkcs12Options extends Pkcs12Options, Pkcs12Protection {}

const READ_OPTIONS = [
  'passphrase',
  'macPassphrase',
  'keyPassphrase',
  'query',
  'only',
  'verifyMac',
  'strict',
  'onRepair',
] as const;
const WRITE_OPTIONS = [
  'passphrase',
  'macPassphrase',
  'query',
  'keyEncryption',
  'certificateEncryption',
  'mac',
] as const;
/** Other names that a caller may take for those of the contents or of the options. Ignoring one is not sound. */
const CONTENTS_ALIASES = ['privateKey', 'cert', 'certs', 'chain', 'ca', 'crls'];
const PROTECTION_ALIASES = [
  'password',
  'macPassword',
  'encryption',
  'cipher',
  'keypbe',
  'certpbe',
  'macalg',
  'maciter',
  'pbmac1',
  'iterations',
  'rounds',
  'scrypt',
  'saltLength',
  'digest',
  ...PBE_PARAM_NAMES,
];
/** With those of a `Pkcs12Bag`, so that what was read can be written again. */
const ITEM_FIELDS = ['der', 'friendlyName', 'attributes', 'type', 'oid', 'encryption', 'localKeyId'];

/** Warns of each option that `readPkcs12` ignores. None of them can make the result wrong. */
export function checkReadOptions(libctx: LibCtx, options: ReadPkcs12Options): void {
  const { only, onRepair } = warnOfUnknownOptions(libctx, 'readPkcs12', options, READ_OPTIONS);
  if (onRepair && typeof onRepair !== 'function') {
    throw new ProvenderError('ERR_INVALID_ARGUMENT', '"onRepair" must be a function.');
  }
  if (only === undefined || only === 'keys' || only === 'certificates') return;
  libctx.warn('WARN_OPTION_IGNORED', 'readPkcs12: "only" is neither "keys" nor "certificates", so both are read.');
}

/** `true` has always meant the default settings. */
function isSettings<Settings>(value: Settings | boolean | undefined): value is Settings {
  return Boolean(value) && value !== true;
}

function checkEncryption(settings: PbeSettings | false | undefined): void {
  if (!isSettings(settings)) return;
  const { scrypt } = requireOptions(settings, ['cipher', 'iterations', 'prf', 'saltLength', 'scrypt']);
  if (isSettings(scrypt)) requireOptions(scrypt, ['n', 'r', 'p']);
}

/**
 * Throws for a misspelt option of `writePkcs12`, since the file would have weaker protection, or fewer contents, than
 * was asked for. Warns of any other option that has no effect.
 */
export function checkWriteOptions(libctx: LibCtx, contents: Pkcs12Contents, options: WritePkcs12Options): void {
  const warn = (problem: string): void => libctx.warn('WARN_OPTION_IGNORED', `writePkcs12: ${problem}.`);
  const parts = ['key', 'certificates'] as const;
  const { key, certificates = [] } = warnOfUnknownOptions(libctx, 'writePkcs12', contents, parts, [
    ...parts,
    ...CONTENTS_ALIASES,
  ]);
  if (!Array.isArray(certificates))
    throw new ProvenderError('ERR_INVALID_ARGUMENT', '"certificates" must be an array.');
  for (const item of [key, ...certificates]) {
    if (item?.der) warnOfUnknownOptions(libctx, 'writePkcs12', item, ITEM_FIELDS);
  }
  warnOfUnknownOptions(libctx, 'writePkcs12', options, WRITE_OPTIONS, [...WRITE_OPTIONS, ...PROTECTION_ALIASES]);
  for (const name of ['keyEncryption', 'certificateEncryption', 'mac'] as const) {
    const value: unknown = options[name];
    if (!value && value !== undefined && value !== false) warn(`"${name}" is taken as false, which turns it off`);
  }
  checkEncryption(options.keyEncryption);
  checkEncryption(options.certificateEncryption);
  const { mac = {}, macPassphrase } = options;
  if (!mac && macPassphrase !== undefined) warn('"macPassphrase" is ignored, since there is no MAC');
  if (!isSettings(mac)) return;
  const { prf, pbmac1 } = requireOptions(mac, ['digest', 'iterations', 'saltLength', 'pbmac1', 'prf']);
  if (prf !== undefined && !pbmac1) warn('the "prf" of the MAC is ignored without "pbmac1"');
}
