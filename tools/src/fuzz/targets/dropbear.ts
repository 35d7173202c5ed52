import { keyTarget, SampleKeys } from '../keys.js';
import { join } from '../mutations/bytes.js';
import { mutateWire, wire } from '../mutations/wire.js';
import { type SshKey, sshKeys } from '../ssh-keys.js';
import type { Prepare } from '../target.js';

function dropbearKey({ name, publicBlob, privateFields }: SshKey): Uint8Array {
  if (name === 'ssh-rsa') return join(publicBlob, wire(...[3, 5, 6].map((at) => privateFields[at])));
  const secret = privateFields[privateFields.length - 2];
  return name === 'ssh-ed25519' ? wire(name, secret) : join(publicBlob, wire(secret));
}

/** Dropbear's private keys. */
export const prepare: Prepare = (seed) => {
  const samples = sshKeys(new SampleKeys(seed)).map(dropbearKey);
  return keyTarget((random) => (random.oneIn(8) ? random.pick(samples) : mutateWire(random.pick(samples), random)));
};
