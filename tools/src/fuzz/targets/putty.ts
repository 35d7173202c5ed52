import { createHash, createHmac } from 'node:crypto';
import { Kdf } from 'provender';
import { keyTarget, PASSPHRASE, SampleKeys } from '../keys.js';
import { join } from '../mutations/bytes.js';
import { mangleText, textMutation } from '../mutations/text.js';
import { mutateWire, wire } from '../mutations/wire.js';
import { weighted } from '../random.js';
import { encrypt, SALT } from '../seal.js';
import { type SshKey, sshKeys } from '../ssh-keys.js';
import { oneLayerOf, type Prepare } from '../target.js';

/** One way to protect a file, with its keys: appendix C of PuTTY's manual. */
interface Protection {
  readonly version: 2 | 3;
  readonly macKey: Uint8Array;
  readonly cipher?: { readonly key: Uint8Array; readonly iv: Uint8Array };
  readonly headers?: string;
}

const mutateText = textMutation('\n', [
  ...['PuTTY-User-Key-File-', '1', '2', '3', '9999', 'none', 'aes256-cbc', 'Argon2i', 'Argon2d', 'ssh-ed448', '=='],
  ...['Comment: ', 'Public-Lines: ', 'Private-Lines: ', 'Private-MAC: ', 'Argon2-Salt: ', 'Key-Derivation: '],
]);

const sha1 = (text: string): Buffer => createHash('sha1').update(text).digest();

function protections({ libctx }: SampleKeys): Protection[] {
  const macKey = (passphrase: string): Uint8Array => sha1(`putty-private-key-file-mac-key${passphrase}`);
  const key = join(sha1(`\0\0\0\0${PASSPHRASE}`), sha1(`\0\0\0\x01${PASSPHRASE}`)).subarray(0, 32);
  const costs = { pass: Buffer.from(PASSPHRASE), salt: SALT, iter: 1, memcost: 8, lanes: 1 };
  const secrets = Kdf.fetch(libctx, 'ARGON2ID').derive(80, costs);
  const cipher = { key: secrets.subarray(0, 32), iv: secrets.subarray(32, 48) };
  const salt = Buffer.from(SALT).toString('hex');
  const headers = `Key-Derivation: Argon2id\nArgon2-Memory: 8\nArgon2-Passes: 1\nArgon2-Parallelism: 1\nArgon2-Salt: ${salt}\n`;
  return weighted<Protection>([
    [30, { version: 2, macKey: macKey('') }],
    [60, { version: 3, macKey: new Uint8Array(0) }],
    [8, { version: 2, macKey: macKey(PASSPHRASE), cipher: { key, iv: new Uint8Array(16) } }],
    [2, { version: 3, macKey: secrets.subarray(48), cipher, headers }],
  ]);
}

function privateBlob({ name, privateFields }: SshKey): Uint8Array {
  if (name === 'ssh-rsa') return wire(...[3, 5, 6, 4].map((at) => privateFields[at]));
  const secret = privateFields[privateFields.length - 2];
  return wire(name === 'ssh-ed25519' ? secret.subarray(0, 32) : secret);
}

function lines(title: string, blob: Uint8Array): string {
  const base64 = Buffer.from(blob).toString('base64');
  return `${title}-Lines: ${Math.ceil(base64.length / 64)}\n${base64.replace(/.{1,64}/g, '$&\n')}`;
}

function write(name: string, publicBlob: Uint8Array, secret: Uint8Array, protection: Protection): Uint8Array {
  const { version, macKey, cipher, headers = '' } = protection;
  const encryption = cipher ? 'aes256-cbc' : 'none';
  const plain = cipher ? join(secret, new Uint8Array(-secret.length & 15)) : secret;
  const stored = cipher ? encrypt('aes-256-cbc', cipher.key, cipher.iv, plain, false) : plain;
  const mac = createHmac(version === 2 ? 'sha1' : 'sha256', macKey).update(
    wire(name, encryption, 'fuzz', publicBlob, plain),
  );
  const head = `PuTTY-User-Key-File-${version}: ${name}\nEncryption: ${encryption}\nComment: fuzz\n`;
  return Buffer.from(
    `${head}${lines('Public', publicBlob)}${headers}${lines('Private', stored)}Private-MAC: ${mac.digest('hex')}\n`,
  );
}

/** PuTTY's private keys, which the project reads but does not write. */
export const prepare: Prepare = (seed) => {
  const keys = new SampleKeys(seed);
  const [samples, ways] = [sshKeys(keys), protections(keys)];
  return keyTarget((random) => {
    const layer = oneLayerOf(3, random);
    const key = random.pick(samples);
    const file = write(
      key.name,
      layer(key.publicBlob, mutateWire),
      layer(privateBlob(key), mutateWire),
      random.pick(ways),
    );
    return layer(random.oneIn(2) ? mangleText(file, random) : file, mutateText);
  });
};
