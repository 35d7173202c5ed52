import { readPem } from '@provender/asn1';
import type { SampleKeys } from './keys.js';
import { textOf } from './mutations/text.js';
import { splitWire, wire } from './mutations/wire.js';

export const OPENSSH_MAGIC: Uint8Array = Buffer.from('openssh-key-v1\0');

/** A key in the parts that OpenSSH's and PuTTY's files are made of. */
export interface SshKey {
  readonly name: string;
  readonly publicBlob: Uint8Array;
  /** The name, the numbers and the comment, as in OpenSSH's PROTOCOL.key. */
  readonly privateFields: readonly Uint8Array[];
}

/** A weighted list, taken from the files that we write. */
export function sshKeys(keys: SampleKeys): SshKey[] {
  const headerLength = OPENSSH_MAGIC.length + wire('none', 'none', '').length + 4;
  return keys.map((key) => {
    const [{ bytes }] = readPem(textOf(key.encode({ output: 'OpenSSH', params: { comment: 'fuzz' } })));
    const [publicBlob, section] = splitWire(bytes.subarray(headerLength)).strings;
    const privateFields = splitWire(section.subarray(8)).strings;
    return { name: textOf(privateFields[0]), publicBlob, privateFields };
  });
}
