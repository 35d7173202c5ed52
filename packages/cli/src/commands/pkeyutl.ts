import { isUtf8 } from 'node:buffer';
import {
  AsymCipher,
  Kdf,
  Kem,
  type Key,
  KeyExchange,
  type ParamValues,
  paramsFromText,
  paramValues,
} from '@provender/core';
import { dumpAsn1 } from '../asn1/dump.js';
import { inOutFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { algorithmParams } from '../invocation/params.js';
import { askPassword, passwordFrom, readPassword } from '../invocation/passwords.js';
import { usageError } from '../io/failure.js';
import { withProgress } from '../io/progress.js';
import { hex, hexDump } from '../io/text.js';
import { loadKey } from '../keys/load.js';
import { startSignature } from '../keys/signing.js';
import type { AlgorithmClass } from '../listing/algorithms.js';
import type { Command } from './command.js';

export const pkeyutl: Command = {
  summary: 'Sign, verify, encrypt, decrypt, derive or encapsulate with a key',
  flags: {
    ...inOutFlags,
    sign: 'Sign a hash, which is the default',
    verify: 'Verify the signature of a hash',
    verifyrecover: 'Recover what was signed',
    encrypt: 'Encrypt',
    decrypt: 'Decrypt',
    derive: 'Derive the secret shared with -peerkey',
    encap: 'Encapsulate a new secret',
    decap: 'Decapsulate a secret',
    rawin: 'The input is the message, not its hash',
    'digest NAME': 'The digest of the message',
    'inkey FILE': 'The key, from a file or a URI',
    'keyform FORMAT': "The key's format, which is otherwise detected",
    'passin SOURCE': "The key's pass phrase",
    pubin: 'The key is a public key',
    certin: "The key is a certificate's",
    'peerkey FILE': "The peer's public key",
    'peerform FORMAT': 'Its format',
    'sigfile FILE': 'The signature to verify',
    'secret FILE': 'Where the secret of a KEM goes',
    'kemop NAME': "The KEM's mode",
    'pkeyopt KEY:VALUE': 'A param, such as rsa_padding_mode:oaep; may be repeated',
    'pkeyopt_passin KEY[:SOURCE]': 'A param that is read as a password is',
    'kdf NAME': 'Derive with this KDF, and no key',
    'kdflen N': 'Bytes to derive with it',
    rev: 'Reverse the input',
    hexdump: 'Print the result as a hex dump',
    asn1parse: 'Print the result as ASN.1',
    'config FILE': 'Apply this config file',
  },
  readingFlags: (args) => (args.last('verify', 'verifyrecover', 'decrypt') ? ['pkeyopt', 'pkeyopt_passin'] : []),
  run,
};

/** One operation of `pkeyutl`. It resolves to bytes or, when verifying, to a boolean. */
type Operation = (invocation: Invocation, key: Key, options: readonly string[]) => Promise<Uint8Array | boolean>;

const LONGEST_HASH = 64;
/** The operation's name, for the key types whose own name differs from it. */
const OPERATION_NAMES = new Map([
  ['EC', 'ECDH'],
  ['DHX', 'DH'],
]);

const signsOnlyMessages = (key: Key): boolean => /^(ED(25519|448)$|ML-DSA|SLH-DSA)/i.test(key.type);

async function readInput(invocation: Invocation): Promise<Uint8Array> {
  const bytes = await invocation.readAll(invocation.args.text('in'));
  return invocation.args.has('rev') ? bytes.reverse() : bytes;
}

/**
 * Parses `-pkeyopt` values, with the param types of every provider for this key type. The provider that runs the
 * operation checks them afterwards.
 */
function keyParams<Functions>(key: Key, kind: AlgorithmClass<Functions>, options: readonly string[]): ParamValues {
  const names = [key.type, OPERATION_NAMES.get(key.type) ?? key.type];
  const methods = key.libctx.list(kind).filter((method) => names.some((name) => method.is(name)));
  const descriptors = methods.flatMap((method) => method.settableCtxParams());
  return paramValues(paramsFromText(descriptors, options, `this operation with a ${key.type} key`));
}

/**
 * The library refuses OAEP's params with another padding, in case OAEP was meant. A command line that names the other
 * padding has said what it means, so there they are dropped with a warning.
 */
async function encryptionParams(invocation: Invocation, key: Key, options: readonly string[]): Promise<ParamValues> {
  const params = keyParams(key, AsymCipher, options);
  if (!/^(pkcs1|none|1|3)$/.test(String(params['pad-mode']))) return params;
  const unused = Object.keys(params).filter((name) => /^(digest|mgf1-digest|oaep-label)$/.test(name));
  for (const name of unused) await invocation.warn(`the param "${name}" has no effect unless the padding is oaep.`);
  return Object.fromEntries(Object.entries(params).filter(([name]) => !unused.includes(name)));
}

function signature(purpose: 'sign' | 'verify'): Operation {
  return async (invocation, key, options) => {
    const { args } = invocation;
    const isRaw = args.has('rawin', 'digest') || signsOnlyMessages(key);
    if (isRaw) args.forbid(['rev'], 'cannot be used with raw input');
    const ctx = await startSignature(
      invocation,
      key,
      isRaw ? purpose : `${purpose}-digest`,
      args.text('digest'),
      options,
    );
    const given = purpose === 'verify' ? await invocation.readAll(args.text('sigfile')) : undefined;
    const hash = isRaw ? undefined : await readInput(invocation);
    if (hash && hash.length > LONGEST_HASH)
      throw usageError('the input is too long to be a hash. For a message, add -rawin.');
    if (isRaw)
      for await (const chunk of withProgress(invocation.input(args.text('in')), invocation.io.stderr))
        await ctx.updateAsync(chunk);
    return given ? ctx.verifyAsync(given, hash) : ctx.signAsync(hash);
  };
}

const kemOptions = ({ args }: Invocation, options: readonly string[]): string[] => [
  ...options,
  ...args.all('kemop').map((mode) => `operation:${mode}`),
];

const operations: Record<string, Operation> = {
  sign: signature('sign'),
  verify: signature('verify'),
  async verifyrecover(invocation, key, options) {
    const ctx = await startSignature(invocation, key, 'verify-recover', undefined, options);
    return ctx.recoverAsync(await readInput(invocation));
  },
  encrypt: async (invocation, key, options) =>
    key.encryptAsync(await readInput(invocation), await encryptionParams(invocation, key, options), invocation.query),
  decrypt: async (invocation, key, options) =>
    key.decryptAsync(await readInput(invocation), keyParams(key, AsymCipher, options), invocation.query),
  async derive(invocation, key, options) {
    const peer = await loadKey(invocation, {
      from: invocation.args.text('peerkey'),
      part: 'public',
      format: invocation.args.text('peerform'),
    });
    const secret = await key.deriveAsync(peer, keyParams(key, KeyExchange, options), invocation.query);
    // In OpenSSL `-kdflen` is the size of the output buffer, and ECDH cuts its secret to fit.
    return key.is('EC') ? invocation.secret(secret).subarray(0, invocation.args.number('kdflen') || undefined) : secret;
  },
  async encap(invocation, key, options) {
    const { ciphertext, secret } = await key.encapsulateAsync(
      keyParams(key, Kem, kemOptions(invocation, options)),
      invocation.query,
    );
    await invocation.output({ flag: 'secret', isSecret: true }).write(invocation.secret(secret));
    return ciphertext;
  },
  decap: async (invocation, key, options) =>
    key.decapsulateAsync(
      await readInput(invocation),
      keyParams(key, Kem, kemOptions(invocation, options)),
      invocation.query,
    ),
};

async function allOptions(invocation: Invocation): Promise<string[]> {
  const options = invocation.args.all('pkeyopt');
  for (const option of invocation.args.all('pkeyopt_passin')) {
    const [name, source] = option.split(/:(.*)/s) as [string, string?];
    const value = await (source === undefined
      ? askPassword(invocation, 'pkeyopt_passin', { info: name, verify: false })
      : readPassword(invocation, 'pkeyopt_passin', source));
    options.push(isUtf8(value) ? `${name}:${Buffer.from(value)}` : `hex${name}:${hex(value)}`);
  }
  return options;
}

function checkFlags({ args }: Invocation, name: string): void {
  const needs = (flag: string, by: string): void => {
    if (name === by && !args.has(flag)) throw usageError(`-${by} needs -${flag}.`);
  };
  needs('sigfile', 'verify');
  needs('peerkey', 'derive');
  needs('secret', 'encap');
  needs('kdflen', 'kdf');
  if (name !== 'kdf') needs('inkey', name);
  if (name !== 'verify') args.forbid(['sigfile'], 'is only for -verify');
  if (name !== 'derive') args.forbid(['peerkey'], 'is only for -derive');
  if (name !== 'sign' && name !== 'verify') args.forbid(['rawin', 'digest'], 'is only for -sign and -verify');
  if (name !== 'encap' && name !== 'decap') args.forbid(['secret', 'kemop'], 'is only for -encap and -decap');
}

async function perform(invocation: Invocation, name: string): Promise<Uint8Array | boolean> {
  const { args } = invocation;
  const password = await passwordFrom(invocation, 'passin');
  const options = await allOptions(invocation);
  if (name === 'kdf') {
    const kdf = await invocation.fetch(Kdf, args.text('kdf') as string);
    return kdf.deriveAsync(args.number('kdflen') as number, algorithmParams(invocation, kdf, options));
  }
  const part = args.has('certin') ? 'certificate' : args.has('pubin') || name === 'encap' ? 'public' : 'private';
  invocation.readsStdin ||= name !== 'derive' && name !== 'encap' && !args.has('in');
  return operations[name](
    invocation,
    await loadKey(invocation, { from: args.text('inkey'), part, format: args.text('keyform'), password }),
    options,
  );
}

async function run(invocation: Invocation): Promise<number> {
  const { args } = invocation;
  const name = args.has('kdf') ? 'kdf' : (args.last(...Object.keys(operations)) ?? 'sign');
  checkFlags(invocation, name);
  if (name === 'encap') await invocation.warnIgnored(['in'], 'with -encap');
  if (name === 'decap' && args.has('secret')) await invocation.warnIgnored(['out'], 'with -decap and -secret');
  // Encryption can be undone, and a backup would leave the plaintext. A dump cannot be decrypted.
  if (name === 'encrypt' && !args.has('hexdump', 'asn1parse')) invocation.files.allowReplacing(args.text('in'));
  const result = await perform(invocation, name);
  if (typeof result !== 'boolean' && result.length > (args.number('kdflen') || result.length))
    await invocation.warnIgnored(['kdflen'], `here: the result has ${result.length} bytes`);
  const flag = name === 'decap' && args.has('secret') ? 'secret' : 'out';
  const output = invocation.output({ flag, isSecret: ['decrypt', 'derive', 'decap', 'kdf'].includes(name) });
  if (typeof result === 'boolean')
    await output.write(result ? 'Signature Verified Successfully\n' : 'Signature Verification Failure\n');
  else if (args.has('asn1parse'))
    await dumpAsn1(output, result, { indents: true, dumpLimit: Number.POSITIVE_INFINITY });
  else await output.write(args.has('hexdump') ? hexDump(result) : invocation.secret(result));
  return result === false ? 1 : 0;
}
