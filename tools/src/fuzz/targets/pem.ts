import { createHash } from 'node:crypto';
import { writePem } from '@provender/asn1';
import { keyFiles } from '../key-files.js';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { mutateDer } from '../mutations/der.js';
import { mangleText, textMutation } from '../mutations/text.js';
import { encrypt, encryptedKeyInfo, SALT } from '../seal.js';
import { type Mutation, oneLayerOf, type Prepare } from '../target.js';

export const mutatePem: Mutation = textMutation('\n', [
  ...['-----', '-----BEGIN ', '-----END ', 'BEGIN', 'END', 'RSA', 'EC', 'DSA', 'DH', 'PUBLIC', 'PRIVATE', 'ENCRYPTED'],
  ...['PARAMETERS', 'CERTIFICATE', 'X509 CRL', 'Proc-Type: 4,ENCRYPTED\n', 'DEK-Info: ', 'DES', 'GCM', 'ECB', 'WRAP'],
  ...['==', '+', '\\n', '\\u000a', '\\x', '%0A', '%e2%80', '&#xffff;', '&amp;', '<br>', '`n', '> ', 'Bag Attributes\n'],
  ...['# ', '// ', '/*', '*/', '<!--', 'KEY=', 'PKCS7', 'CERTIFICATE REQUEST', 'EdDSA', 'PGP ', '\\udbff<0>'],
]);

/** PEM, its encrypted forms and its repairs. */
export const prepare: Prepare = (seed) => {
  const files = keyFiles(new SampleKeys(seed));
  const key = createHash('md5').update(PASSPHRASE).update(SALT.subarray(0, 8)).digest();
  const headers = `Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,${Buffer.from(SALT).toString('hex')}\n\n`;

  function armour(label: string, bytes: Uint8Array, isEncrypted: boolean): string {
    if (!isEncrypted) return writePem(label, bytes);
    if (label === 'PRIVATE KEY') return writePem('ENCRYPTED PRIVATE KEY', encryptedKeyInfo(bytes));
    return writePem(label, encrypt('aes-128-cbc', key, SALT, bytes)).replace('\n', `\n${headers}`);
  }

  return keyTarget((random) => {
    const layer = oneLayerOf(3, random);
    const { label, bytes } = random.pick(files);
    const other = random.pick(files);
    const isEncrypted = label.endsWith('PRIVATE KEY') && random.oneIn(6);
    let text = armour(random.oneIn(16) ? other.label : label, layer(bytes, mutateDer), isEncrypted);
    if (random.oneIn(16)) text += writePem(other.label, other.bytes);
    return layer(mangleText(layer(Buffer.from(text), mutatePem), random), mutatePem);
  });
};
