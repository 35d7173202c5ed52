import type { DataObject, KeyPart } from '@provender/core/provider';

/** RFC 7468, and older labels that OpenSSL still reads. The first label of a structure is the one that is written. */
const LABELS = [
  ['PRIVATE KEY', 'PrivateKeyInfo'],
  ['PUBLIC KEY', 'SubjectPublicKeyInfo'],
  ['ENCRYPTED PRIVATE KEY', 'EncryptedPrivateKeyInfo'],
  ['CERTIFICATE', 'Certificate'],
  ['X509 CERTIFICATE', 'Certificate'],
  ['TRUSTED CERTIFICATE', 'Certificate'],
  ['X509 CRL', 'CertificateList'],
] as const;

type Labelled = Pick<DataObject, 'structure' | 'dataType'>;

const ENDINGS = { private: 'PRIVATE KEY', public: 'PUBLIC KEY', parameters: 'PARAMETERS' } as const;

/**
 * Returns the structure and key type that a label names. `TYPE PRIVATE KEY` and the like name a key type's own structure. Any other label is
 * taken as the name of a structure, so that a third party's decoder can claim it.
 */
export function readLabel(label: string): Labelled {
  const structure = LABELS.find(([known]) => known === label)?.[1];
  if (structure) return { structure };
  const dataType = /^(?!OPENSSH )(.+) (PRIVATE KEY|PUBLIC KEY|PARAMETERS)$/.exec(label)?.[1];
  return dataType ? { structure: 'type-specific', dataType } : { structure: label };
}

/** Whether a block holds something that any key outranks: certificates, a CRL, a request or parameters. */
export function isSecondaryLabel(label: string): boolean {
  return /(^| )(CERTIFICATE|CERTIFICATE REQUEST|CRL|PKCS7|CMS|PARAMETERS)$/.test(label);
}

/** Returns the label for what an encoder wrote. */
export function labelFor({ structure = 'type-specific', dataType = '' }: Labelled, part: KeyPart): string {
  const name = structure.toLowerCase();
  if (name === 'type-specific') return `${dataType === 'DHX' ? 'X9.42 DH' : dataType.toUpperCase()} ${ENDINGS[part]}`;
  return LABELS.find(([, known]) => known.toLowerCase() === name)?.[0] ?? structure.toUpperCase();
}
