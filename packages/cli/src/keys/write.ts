import { Cipher, type EncodeOptions, EncoderCtx, type Key, type Selection } from '@provender/core';
import { usageError } from '../io/failure.js';
import type { Output } from '../io/output.js';
import type { Password } from '../session/passwords.js';
import type { Session } from '../session/session.js';

/** How a command writes a key. */
export interface KeyForm {
  readonly part: 'private' | 'public' | 'parameters';
  /** By default that of `-outform`. */
  readonly format?: string | undefined;
  /** The key type's own structure. OpenSSL writes that as DER unless told to write PKCS#8. */
  readonly traditional?: boolean | undefined;
  readonly cipher?: string | undefined;
  readonly password?: Password | undefined;
  readonly params?: EncodeOptions['params'];
}

/** The cipher that was given as a flag. It is fetched at once, because it may be a misspelt option. */
export async function cipherFlag(session: Session): Promise<string | undefined> {
  const { algorithm } = session.args;
  return algorithm && (await session.fetch(Cipher, algorithm)).name;
}

/** RSA-PSS has none, because PKCS#1 would lose its type and its restrictions. */
export function hasOwnStructure(key: Key, query: string | undefined): boolean {
  if (key.is('RSA-PSS')) return false;
  const ctx = EncoderCtx.forKey(key, { selection: 'private', output: 'DER', structure: 'type-specific', query });
  const { encoderCount } = ctx;
  ctx.dispose();
  return encoderCount > 0;
}

export async function writeKey(session: Session, output: Output, key: Key, form: KeyForm): Promise<void> {
  const { part, format = session.args.text('outform') ?? 'PEM', traditional, password, params } = form;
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
    cipherQuery: session.query,
    passphrase: cipher && password,
    params,
    query: session.query,
  });
  await output.write(session.secret(bytes));
}

export async function printKey(session: Session, output: Output, key: Key, selection: Selection): Promise<void> {
  await output.write(session.secret(await key.encodeAsync({ selection, output: 'TEXT', query: session.query })));
}

/** OpenSSL writes the key in the clear here too, but says nothing. */
export async function warnIfUnused(session: Session, flag: string, cipher: string | undefined): Promise<void> {
  if (!cipher && session.args.has(flag))
    await session.warn(`-${flag} has no effect without a cipher, such as -aes256.`);
}
