import { Cipher, type EncodeOptions, EncoderCtx, type Key, type Selection } from '@provender/core';
import type { Invocation } from '../invocation/invocation.js';
import type { Password } from '../invocation/passwords.js';
import { usageError } from '../io/failure.js';
import type { Output } from '../io/output.js';
import { allowRewriting } from './load.js';

/** How a command writes a key. */
export interface KeyForm {
  readonly part: 'private' | 'public' | 'parameters';
  /** The output format, by default that of `-outform`. */
  readonly format?: string | undefined;
  /**
   * Whether to write the key type's own structure, such as PKCS#1. OpenSSL does for DER, unless told to write PKCS#8.
   */
  readonly traditional?: boolean | undefined;
  readonly cipher?: string | undefined;
  readonly password?: Password | undefined;
  readonly params?: EncodeOptions['params'];
}

/**
 * Returns the name of the cipher that was given as a flag. It is fetched at once, because it may be a misspelt option.
 */
export async function cipherFlag(invocation: Invocation): Promise<string | undefined> {
  const { algorithm } = invocation.args;
  return algorithm && (await invocation.fetch(Cipher, algorithm)).name;
}

/**
 * Whether a key has a traditional structure. RSA-PSS does not, because PKCS#1 would lose its type and its restrictions.
 */
export function hasOwnStructure(key: Key, query: string | undefined): boolean {
  if (key.is('RSA-PSS')) return false;
  const ctx = EncoderCtx.forKey(key, { selection: 'private', output: 'DER', structure: 'type-specific', query });
  const { encoderCount } = ctx;
  ctx.dispose();
  return encoderCount > 0;
}

export async function writeKey(invocation: Invocation, output: Output, key: Key, form: KeyForm): Promise<void> {
  const { part, format = invocation.args.text('outform') ?? 'PEM', traditional, password, params } = form;
  const cipher = part === 'private' ? form.cipher : undefined;
  const isAsn1 = format === 'PEM' || format === 'DER';
  if (cipher && traditional && format === 'DER') throw usageError('a traditional key can be encrypted only as PEM.');
  if (cipher && /^(JWKS?|MSBLOB)$/i.test(format))
    throw usageError(`${format} cannot be encrypted. Use PEM or OpenSSH.`);
  const bytes = await key.encodeAsync({
    selection: part,
    output: format,
    structure: isAsn1 && traditional ? 'type-specific' : undefined,
    cipher,
    cipherQuery: cipher && invocation.query,
    // The prompt must differ from the one for the input's pass phrase.
    passphrase: cipher && password && ((request) => password({ ...request, info: 'the key to be written' })),
    params,
    query: invocation.query,
  });
  await output.write(invocation.secret(bytes));
  await allowRewriting(invocation, key, part);
}

const PVK_LEVELS = ['pvk-none', 'pvk-weak', 'pvk-strong'];

/** Writes a key as PVK, with the encryption that a `-pvk-` flag chooses. */
export async function writePvk(invocation: Invocation, output: Output, key: Key, form: KeyForm): Promise<void> {
  const level = PVK_LEVELS.indexOf(invocation.args.last(...PVK_LEVELS) ?? 'pvk-strong');
  if (level === 0) await invocation.warnIgnored(['passout'], 'with -pvk-none');
  const params = form.part === 'private' ? { 'encrypt-level': level } : undefined;
  await writeKey(invocation, output, key, { ...form, cipher: level > 0 ? 'RC4' : undefined, params });
}

export async function printKey(
  invocation: Invocation,
  output: Pick<Output, 'write'>,
  key: Key,
  selection: Selection,
): Promise<void> {
  await output.write(invocation.secret(await key.encodeAsync({ selection, output: 'TEXT', query: invocation.query })));
}

/**
 * Warns of a password flag with no cipher. The key is then written in the clear, which OpenSSL does without a warning.
 */
export async function warnIfUnused(invocation: Invocation, flag: string, cipher: string | undefined): Promise<void> {
  if (!cipher) await invocation.warnIgnored([flag], 'without a cipher, such as -aes256');
}
