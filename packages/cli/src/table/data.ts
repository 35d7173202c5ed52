import type { Command } from './command.js';

/** The commands that work on data. */
export const dataCommands: Readonly<Record<string, Command>> = {
  dgst: {
    summary: 'Hash, MAC, sign or verify files',
    operands: '[FILE...]',
    anyFlag: 'digest',
    flags: {
      list: 'List the digests',
      c: 'Put colons between the bytes',
      r: 'Print as sha256sum does',
      hex: 'Print hex, which is the default except for signatures',
      binary: 'Write the bytes themselves',
      'xoflen N': 'Bytes of output from SHAKE',
      'out FILE': 'Write this file, not standard output',
      'sign FILE': 'Sign with this private key, from a file or a URI',
      'verify FILE': 'Verify with this public key',
      'prverify FILE': 'Verify with this private key',
      'signature FILE': 'The signature to verify',
      'sigopt KEY:VALUE': 'A param of the signature; may be repeated',
      'keyform PEM|DER|P12|PKCS12|JWK|OpenSSH|MSBLOB|PVK': "The key's format, which is otherwise detected",
      'passin SOURCE': "The key's pass phrase",
      'hmac KEY': 'Compute an HMAC with this key',
      'mac NAME': 'Compute this MAC',
      'macopt KEY:VALUE': 'A param of the MAC, such as hexkey:00ff; may be repeated',
      'fips-fingerprint': "Compute an HMAC with the key of OpenSSL's FIPS fingerprint",
    },
    lacks: { d: 'there are no BIO traces', debug: 'there are no BIO traces' },
    load: async () => (await import('../commands/dgst.js')).dgst,
  },
};
