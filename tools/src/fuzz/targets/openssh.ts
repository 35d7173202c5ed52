import { writePem } from '@provender/asn1';
import { Kdf } from 'provender';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { join, mutateBytes, word } from '../mutations/bytes.js';
import { mangleText, textMutation } from '../mutations/text.js';
import { mutateWire, splitWire, wire } from '../mutations/wire.js';
import type { Random } from '../random.js';
import { encrypt, SALT } from '../seal.js';
import { OPENSSH_MAGIC, type SshKey, sshKeys } from '../ssh-keys.js';
import { oneLayerOf, type Prepare } from '../target.js';

const mutateText = textMutation('\n', [
  ...[
    'ssh-rsa ',
    'ssh-ed25519',
    'AAAA',
    'AAAAB3NzaC1',
    '@revoked ',
    '@cert-authority ',
    'command="a \\" b",',
    '|1|a|b ',
  ],
  ...['---- BEGIN SSH2 PUBLIC KEY ----\n', '---- END SSH2 PUBLIC KEY ----\n', 'Comment: "', '\\\n', '-----', '=='],
]);

/** PROTOCOL.certkeys: a nonce, the key, a serial, a type, an ID, principals, two dates, and five more strings. */
function certified({ name, publicBlob }: SshKey): Pick<SshKey, 'name' | 'publicBlob'> {
  const type = `${name}-cert-v01@openssh.com`;
  const start = wire(type, SALT, ...splitWire(publicBlob).strings.slice(1));
  const end = wire('', '', '', publicBlob, SALT);
  return { name: type, publicBlob: join(start, new Uint8Array(8), word(1), wire('id', ''), new Uint8Array(16), end) };
}

function publicFile(key: SshKey, random: Random): Uint8Array {
  const layer = oneLayerOf(2, random);
  const { name, publicBlob } = random.oneIn(4) ? certified(key) : key;
  const base64 = Buffer.from(layer(publicBlob, mutateWire)).toString('base64');
  const lines = base64.replace(/.{1,70}/g, '$&\n');
  const text = random.oneIn(4)
    ? `---- BEGIN SSH2 PUBLIC KEY ----\nComment: "a\\\nb"\n${lines}---- END SSH2 PUBLIC KEY ----\n`
    : `${random.pick(['', '', 'no-pty,from="a b" ', 'host.invalid '])}${name} ${base64} comment\n`;
  return layer(Buffer.from(text), mutateText);
}

/** OpenSSH's private keys, key lines and certificates, and RFC 4716. */
export const prepare: Prepare = (seed) => {
  const keys = new SampleKeys(seed);
  const samples = sshKeys(keys);
  const secret = Kdf.fetch(keys.libctx, 'BCRYPT-PBKDF').derive(32, {
    pass: Buffer.from(PASSPHRASE),
    salt: SALT,
    iter: 1,
  });

  function privateFile({ publicBlob, privateFields }: SshKey, random: Random): Uint8Array {
    const layer = oneLayerOf(5, random);
    // One round of bcrypt takes as long as hundreds of other inputs.
    const isEncrypted = random.oneIn(1000);
    const fields = join(new Uint8Array(8), layer(wire(...privateFields), mutateWire));
    const plain = join(
      fields,
      new Uint8Array(-fields.length & (isEncrypted ? 15 : 7)).map((_, at) => at + 1),
    );
    const section = isEncrypted ? encrypt('aes-128-ctr', secret.subarray(0, 16), secret.subarray(16), plain) : plain;
    const header = isEncrypted ? wire('aes128-ctr', 'bcrypt', join(wire(SALT), word(1))) : wire('none', 'none', '');
    const file = join(OPENSSH_MAGIC, layer(header, mutateWire), word(1), wire(layer(publicBlob, mutateWire), section));
    return layer(Buffer.from(writePem('OPENSSH PRIVATE KEY', layer(file, mutateBytes), { width: 70 })), mutateText);
  }

  return keyTarget((random) => {
    const file = random.pick([privateFile, publicFile])(random.pick(samples), random);
    return random.oneIn(2) ? mangleText(file, random) : file;
  });
};
