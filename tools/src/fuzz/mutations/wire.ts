import type { Mutation } from '../target.js';
import { join, mutateBytes, mutateValue, rearrange, stacked, word } from './bytes.js';

const NAMES = [
  ...['ssh-rsa', 'ssh-dss', 'ssh-ed25519', 'ssh-ed448', 'ecdsa-sha2-nistp256', 'ecdsa-sha2-nistp384', 'nistp521'],
  ...[
    'sk-ssh-ed25519',
    'sk-ecdsa-sha2-nistp256',
    'ssh-rsa-cert-v01',
    'ssh-ed25519-cert-v01',
    'aes256-gcm',
    'chacha20-poly1305',
  ].map((name) => `${name}@openssh.com`),
  ...['none', 'bcrypt', 'aes128-cbc', '3des-cbc', '__proto__'],
];

/** SSH strings, one after another: RFC 4251, 5. */
export function wire(...values: (Uint8Array | string)[]): Uint8Array {
  return join(...values.flatMap((value) => [word(Buffer.byteLength(value)), Buffer.from(value)]));
}

/** Splits bytes into the SSH strings that they begin with, and the rest. */
export function splitWire(bytes: Uint8Array): { strings: Uint8Array[]; rest: Uint8Array } {
  const strings: Uint8Array[] = [];
  let rest = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  while (rest.length >= 4 && 4 + rest.readUInt32BE() <= rest.length) {
    const end = 4 + rest.readUInt32BE();
    strings.push(rest.subarray(4, end));
    rest = rest.subarray(end);
  }
  return { strings, rest };
}

/** Changes some of a run of SSH strings, and corrects their lengths. */
export const mutateWire: Mutation = stacked((bytes, random) => {
  const { strings, rest } = splitWire(bytes);
  if (strings.length === 0 || random.oneIn(6)) return mutateBytes(bytes, random);
  if (random.oneIn(4)) return join(wire(...rearrange(strings, random)), rest);
  const at = random.below(strings.length);
  const value = random.oneIn(at === 0 ? 2 : 8) ? Buffer.from(random.pick(NAMES)) : mutateValue(strings[at], random);
  return join(wire(...strings.with(at, value)), rest);
});
