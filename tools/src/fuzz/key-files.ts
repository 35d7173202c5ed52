import type { EncodeOptions } from 'provender';
import { certificateFor, pkcs7Of, requestFor } from '../testing/certificate.js';
import type { SampleKeys } from './keys.js';
import { derSample } from './mutations/der.js';

/** The DER of a key, certificate, request or .p7b file, and its PEM label. */
export interface KeyFile {
  readonly label: string;
  readonly bytes: Uint8Array;
}

const STRUCTURES: readonly EncodeOptions[] = [
  {},
  { selection: 'public' },
  ...(['private', 'public', 'parameters'] as const).map((selection) => ({ selection, structure: 'type-specific' })),
];

/** A weighted list of every unencrypted structure of every key. */
export function keyFiles(keys: SampleKeys): KeyFile[] {
  const structures = STRUCTURES.flatMap((options) =>
    keys.map((key) => ({
      label: Buffer.from(key.encode(options)).toString().split('-----')[1].slice('BEGIN '.length),
      bytes: derSample(key.encode({ ...options, output: 'DER' })),
    })),
  );
  const certificates = keys.map((key) => ({
    label: 'CERTIFICATE',
    bytes: derSample(certificateFor(key.encode({ output: 'DER', selection: 'public' }))),
  }));
  const others = keys
    .map((key) => key.encode({ output: 'DER', selection: 'public' }))
    .flatMap((info) => [
      { label: 'CERTIFICATE REQUEST', bytes: derSample(requestFor(info)) },
      { label: 'PKCS7', bytes: derSample(pkcs7Of(certificateFor(info, 1), certificateFor(info, 2))) },
    ]);
  return [...structures, ...certificates, ...others];
}
