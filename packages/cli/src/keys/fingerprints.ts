import { Digest, isProvenderError, type Key } from '@provender/core';
import type { Invocation } from '../invocation/invocation.js';

/** RFC 7638, 3.2: the members that a thumbprint covers, of whichever key type, in order. */
const THUMBPRINT_MEMBERS = ['crv', 'e', 'kty', 'n', 'x', 'y'];

function thumbprintInput(encoded: Buffer): Uint8Array {
  const jwk = JSON.parse(encoded.toString());
  return Buffer.from(JSON.stringify(jwk, jwk.kty === 'AKP' ? ['alg', 'kty', 'pub'] : THUMBPRINT_MEMBERS));
}

/** Each fingerprint is a SHA-256 of the public key in one format. */
const FINGERPRINTS = [
  { name: 'spki', output: 'DER', input: (der: Buffer) => der, text: (hash: Buffer) => hash.toString('hex') },
  {
    name: 'ssh',
    output: 'OpenSSH',
    input: (line: Buffer) => Buffer.from(line.toString().split(/\s/)[1], 'base64'),
    text: (hash: Buffer) => `SHA256:${hash.toString('base64').replace(/=+$/, '')}`,
  },
  { name: 'jwk', output: 'JWK', input: thumbprintInput, text: (hash: Buffer) => hash.toString('base64url') },
];

/** Returns a key's fingerprints, skipping the formats that cannot hold the key. */
export async function fingerprintsOf(invocation: Invocation, key: Key): Promise<Record<string, string>> {
  const sha256 = await invocation.fetch(Digest, 'SHA256');
  const found: Record<string, string> = {};
  for (const { name, output, input, text } of FINGERPRINTS) {
    try {
      const encoded = await key.encodeAsync({ selection: 'public', output, query: invocation.query });
      found[name] = text(Buffer.from(await sha256.digestAsync(input(Buffer.from(encoded)))));
    } catch (error) {
      if (!isProvenderError(error) || !error.code.endsWith('UNSUPPORTED')) throw error;
    }
  }
  return found;
}
