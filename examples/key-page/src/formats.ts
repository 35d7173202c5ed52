import { isProvenderError, type Key } from '@provender/core';

/** A way to write a key. */
export interface Format {
  readonly label: string;
  readonly fileName: string;
  readonly selection: 'public' | 'private' | 'parameters';
  readonly output: string;
  readonly structure?: string;
  /** Whether it can be protected by a passphrase. */
  readonly encrypts?: boolean;
  readonly isBinary?: boolean;
}

const spki = { selection: 'public', structure: 'SubjectPublicKeyInfo' } as const;
const pkcs8 = { selection: 'private', encrypts: true } as const;

// Public forms come first, so that no private key is on the screen until it is asked for.
const FORMATS: readonly Format[] = [
  { label: 'Public key: PEM', fileName: 'public.pem', output: 'PEM', ...spki },
  { label: 'Public key: DER', fileName: 'public.der', output: 'DER', isBinary: true, ...spki },
  { label: 'Public key: JWK', fileName: 'public.jwk', output: 'JWK', selection: 'public' },
  { label: 'Public key: OpenSSH', fileName: 'key.pub', output: 'OpenSSH', selection: 'public' },
  { label: 'Public key: XML', fileName: 'public.xml', output: 'XML', selection: 'public' },
  { label: 'Public key: COSE', fileName: 'public.cbor', output: 'COSE', selection: 'public', isBinary: true },
  { label: 'Public key: text', fileName: 'public.txt', output: 'TEXT', selection: 'public' },
  { label: 'Private key: PKCS#8 PEM', fileName: 'private.pem', output: 'PEM', ...pkcs8 },
  { label: 'Private key: PKCS#8 DER', fileName: 'private.der', output: 'DER', isBinary: true, ...pkcs8 },
  {
    label: 'Private key: traditional PEM',
    fileName: 'private.pem',
    output: 'PEM',
    selection: 'private',
    structure: 'type-specific',
    encrypts: true,
  },
  { label: 'Private key: JWK', fileName: 'private.jwk', output: 'JWK', selection: 'private' },
  { label: 'Private key: OpenSSH', fileName: 'private.key', output: 'OpenSSH', selection: 'private', encrypts: true },
  { label: 'Private key: XML', fileName: 'private.xml', output: 'XML', selection: 'private' },
  { label: 'Private key: COSE', fileName: 'private.cbor', output: 'COSE', selection: 'private', isBinary: true },
  { label: 'Parameters: PEM', fileName: 'parameters.pem', output: 'PEM', selection: 'parameters' },
];

/** Writes a key, encrypted if there is a passphrase. Throws if that would leave a private key unencrypted. */
export function convert(key: Key, { selection, output, structure, encrypts }: Format, passphrase = ''): Uint8Array {
  if (passphrase && selection === 'private' && !encrypts) {
    throw new Error(`${output} cannot be encrypted. Choose another format, or empty the new passphrase.`);
  }
  return key.encode({ selection, output, structure, passphrase: (encrypts && passphrase) || undefined });
}

/** The formats in which the loaded providers can write a key. */
export function formatsFor(key: Key): Format[] {
  return FORMATS.filter((format) => {
    try {
      convert(key, format).fill(0);
      return true;
    } catch (error) {
      if (isProvenderError(error)) return false;
      throw error;
    }
  });
}
