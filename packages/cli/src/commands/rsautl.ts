import type { Key } from '@provender/core';
import { dumpAsn1 } from '../asn1/dump.js';
import { inOutFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { passwordFrom } from '../invocation/passwords.js';
import { usageError } from '../io/failure.js';
import { hexDump } from '../io/text.js';
import { loadKey } from '../keys/load.js';
import { startSignature } from '../keys/signing.js';
import type { Command } from './command.js';

export const rsautl: Command = {
  summary: 'Sign, recover, encrypt or decrypt a short message with an RSA key',
  flags: {
    ...inOutFlags,
    sign: 'Sign the input as it is, without hashing it',
    verify: 'Recover what was signed, which is the default',
    encrypt: 'Encrypt',
    decrypt: 'Decrypt',
    'inkey FILE': 'The key, from a file or a URI',
    'keyform FORMAT': "The key's format, which is otherwise detected",
    'passin SOURCE': "The key's pass phrase",
    pubin: 'The key is a public key',
    certin: "The key is a certificate's",
    pkcs: 'Use the padding of PKCS#1 v1.5, which is the default',
    oaep: 'Use OAEP with SHA-1',
    x931: 'Use the padding of ANSI X9.31',
    raw: 'Use no padding',
    rev: 'Reverse the input',
    hexdump: 'Print the result as a hex dump',
    asn1parse: 'Print the result as ASN.1',
  },
  unsupported: { ssl: 'the padding of SSL 2 was removed in OpenSSL 3' },
  run,
};

const PADDINGS: Readonly<Record<string, string>> = { pkcs: 'pkcs1', oaep: 'oaep', x931: 'x931', raw: 'none' };

async function perform(invocation: Invocation, operation: string, key: Key, input: Uint8Array): Promise<Uint8Array> {
  const { args, query } = invocation;
  const padding = PADDINGS[args.last(...Object.keys(PADDINGS)) ?? 'pkcs'];
  if (operation === 'encrypt') return key.encryptAsync(input, { 'pad-mode': padding }, query);
  // As in OpenSSL 3.0, bad padding is an error. Scripts that use this command take success to mean the right key.
  const rejection = padding === 'pkcs1' ? { 'implicit-rejection': 0 } : {};
  if (operation === 'decrypt') return key.decryptAsync(input, { 'pad-mode': padding, ...rejection }, query);
  const purpose = operation === 'sign' ? 'sign-digest' : 'verify-recover';
  const ctx = await startSignature(invocation, key, purpose, undefined, [`pad-mode:${padding}`]);
  return operation === 'sign' ? ctx.signAsync(input) : ctx.recoverAsync(input);
}

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const operation = args.last('sign', 'verify', 'encrypt', 'decrypt') ?? 'verify';
  if (operation === 'sign' || operation === 'decrypt')
    args.forbid(['pubin', 'certin'], `cannot be used with -${operation}, which needs a private key`);
  if (!args.has('inkey')) throw usageError('give the key with -inkey.');
  const keyFlag = args.last('pubin', 'certin');
  invocation.readsStdin = !args.has('in');
  const key = await loadKey(invocation, {
    from: args.text('inkey'),
    part: keyFlag === 'certin' ? 'certificate' : keyFlag ? 'public' : 'private',
    format: args.text('keyform'),
    password: await passwordFrom(invocation, 'passin'),
    types: ['RSA'],
  });
  const input = await invocation.readAll(args.text('in'));
  const result = invocation.secret(
    await perform(invocation, operation, key, args.has('rev') ? input.reverse() : input),
  );
  // Encryption can be undone, and a backup would leave the plaintext. A dump cannot be decrypted.
  if (operation === 'encrypt' && !args.has('hexdump', 'asn1parse')) invocation.files.allowReplacing(args.text('in'));
  const output = invocation.output({ isSecret: operation === 'decrypt' });
  if (args.has('asn1parse')) await dumpAsn1(output, result, { indents: true, dumpLimit: Number.POSITIVE_INFINITY });
  else await output.write(args.has('hexdump') ? hexDump(result) : result);
}
