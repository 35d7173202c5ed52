import { type DecodeReport, DecoderCtx, Digest, isProvenderError, Key, type LibCtx } from '@provender/core';
import { contextWith } from './providers.js';

/** The result of reading an input. The report says how far decoding got, even if there is no key. */
export interface Reading {
  readonly key?: Key;
  readonly error?: unknown;
  readonly report: DecodeReport | undefined;
}

/** Reads a key in any format. */
export function read(libctx: LibCtx, input: string | Uint8Array, passphrase: string, keyPassphrase: string): Reading {
  const ctx = DecoderCtx.forKey(libctx, {
    passphrase: passphrase || undefined,
    keyPassphrase: keyPassphrase || undefined,
  });
  try {
    return { key: ctx.decode(input), report: ctx.report };
  } catch (error) {
    return { error, report: ctx.report };
  } finally {
    ctx.dispose();
  }
}

/** A headline, such as "RSA private key". */
export function headlineOf({ key, error }: Reading): string {
  if (key) return `${key.type} ${key.has('private') ? 'private key' : key.has('public') ? 'public key' : 'parameters'}`;
  if (isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) return 'It needs a passphrase';
  return isProvenderError(error, 'ERR_PASSPHRASE_WRONG') ? 'That passphrase is wrong' : 'It cannot be read';
}

const STRUCTURES = [
  'PrivateKeyInfo',
  'EncryptedPrivateKeyInfo',
  'SubjectPublicKeyInfo',
  'Certificate',
  'PKCS12',
  'PKCS7',
];

/** Returns a structure's name as its standard spells it. Reports have it in lower case. */
export function structureName(structure: string | undefined): string | undefined {
  return STRUCTURES.find((name) => name.toLowerCase() === structure) ?? structure;
}

function fingerprint(key: Key): string | undefined {
  try {
    const der = key.encode({ selection: 'public', output: 'DER', structure: 'SubjectPublicKeyInfo' });
    return btoa(String.fromCharCode(...Digest.fetch(key.libctx, 'SHA256').digest(der)));
  } catch (error) {
    // Parameters alone have no public key.
    if (isProvenderError(error)) return undefined;
    throw error;
  }
}

/** Labels and values that describe a reading. Some are text from the file. */
export function factsOf({ key, report }: Reading): [string, string][] {
  const facts = {
    size: key && `${key.bits} bits, with about ${key.securityBits} bits of security`,
    group: key?.getParams().group,
    format: [report?.format?.toUpperCase(), structureName(report?.structure)].filter(Boolean).join(', '),
    ...report?.facts,
    'held by': key && `the ${key.provider.name} provider`,
    'SPKI SHA-256': key && fingerprint(key),
  };
  return Object.entries(facts).flatMap(([label, value]) => (value ? [[label, String(value)]] : []));
}

/** A new key, damaged as keys are in environment variables: in quotes, with its line ends escaped. */
export function sampleKey(): string {
  const libctx = contextWith(['default', 'encoder']);
  try {
    return JSON.stringify(new TextDecoder().decode(Key.generate(libctx, 'EC', { group: 'P-256' }).encode()));
  } finally {
    libctx.dispose();
  }
}
