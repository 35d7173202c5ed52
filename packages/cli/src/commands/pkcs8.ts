import { isProvenderError, Key, type ParamsInput, ProvenderError } from '@provender/core';
import { keyInFlags, keyOutFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { type Password, passwordFrom } from '../invocation/passwords.js';
import { loadKey, noteSource } from '../keys/load.js';
import { hasOwnStructure, writeKey } from '../keys/write.js';
import type { Command } from './command.js';

export const pkcs8: Command = {
  summary: 'Convert a private key from or to PKCS#8',
  flags: {
    ...keyInFlags,
    ...keyOutFlags,
    topk8: 'Read any key, and write PKCS#8',
    nocrypt: 'The PKCS#8 is not encrypted',
    'passout SOURCE': "The output's pass phrase",
    traditional: "Without -topk8, write the key type's own structure",
    'v2 CIPHER': 'The cipher of PBES2, by default aes-256-cbc',
    'v2prf NAME': 'The PRF of PBKDF2, by default hmacWithSHA256',
    'v1 NAME': 'An older scheme, such as PBE-SHA1-3DES',
    'iter N': 'Iterations, by default 600000',
    noiter: 'One iteration',
    'saltlen N': 'Bytes of salt',
    scrypt: 'Derive the key with scrypt',
    'scrypt_N N': 'Its cost',
    'scrypt_r N': 'Its block size',
    'scrypt_p N': 'Its parallelism',
  },
  run,
};

const SCRYPT_FLAGS = ['scrypt', 'scrypt_N', 'scrypt_r', 'scrypt_p'];
const ENCRYPTION_FLAGS = ['v1', 'v2', 'v2prf', 'iter', 'noiter', 'saltlen', ...SCRYPT_FLAGS];
const OPENSSH_SALT_LENGTH = 16;

/** Returns the params of the key derivation. A flag that it does not use is refused if it asks for more protection. */
async function derivation(invocation: Invocation): Promise<ParamsInput | undefined> {
  const { args } = invocation;
  const saltlen = args.number('saltlen');
  if (args.text('outform') === 'OpenSSH') {
    const reason = 'with OpenSSH, whose key derivation is bcrypt';
    const tooLongSalt = (saltlen ?? 0) > OPENSSH_SALT_LENGTH ? ['saltlen'] : [];
    args.forbid(['iter', ...SCRYPT_FLAGS, ...tooLongSalt], `cannot be used ${reason}`);
    await invocation.warnIgnored(['noiter', 'saltlen', 'v2prf'], reason);
    return undefined;
  }
  if (args.has(...SCRYPT_FLAGS)) {
    await invocation.warnIgnored(['iter', 'noiter', 'v2prf'], 'with scrypt');
    return {
      saltlen,
      kdf: 'SCRYPT',
      n: args.number('scrypt_N'),
      r: args.number('scrypt_r'),
      p: args.number('scrypt_p'),
    };
  }
  return { saltlen, iter: args.last('iter', 'noiter') === 'noiter' ? 1 : args.number('iter'), prf: args.text('v2prf') };
}

/** As in OpenSSL, the input must be PKCS#8, and encrypted unless `-nocrypt` says that it is not. */
async function readPkcs8(invocation: Invocation, password: Password): Promise<Key> {
  const { args, query } = invocation;
  const isPlain = args.has('nocrypt');
  const options = {
    query,
    input: args.text('inform'),
    structure: isPlain ? 'PrivateKeyInfo' : 'EncryptedPrivateKeyInfo',
    passphrase: isPlain ? undefined : password,
  };
  try {
    return invocation.own(
      await Key.decodeAsync(await invocation.context(), await invocation.readAll(args.text('in')), options),
    );
  } catch (error) {
    if (isPlain && isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) {
      throw new ProvenderError(error.code, 'the key is encrypted: leave -nocrypt out.');
    }
    if (!isProvenderError(error, 'ERR_KEY_MISMATCH')) throw error;
    throw new ProvenderError(
      error.code,
      `${error.message}\nUse -nocrypt for PKCS#8 in the clear, and -topk8 for any other key.`,
    );
  }
}

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const passin = await passwordFrom(invocation, 'passin');
  const password = await passwordFrom(invocation, 'passout');
  const output = invocation.output({ isSecret: true });
  if (!args.has('topk8')) {
    await invocation.warnIgnored(ENCRYPTION_FLAGS, 'without -topk8: the key is written in the clear');
    const key = noteSource(await readPkcs8(invocation, passin), { from: args.text('in'), password: passin });
    const traditional =
      args.text('outform') === 'DER' ? hasOwnStructure(key, invocation.query) : args.has('traditional');
    return writeKey(invocation, output, key, { part: 'private', traditional });
  }
  const key = await loadKey(invocation, {
    from: args.text('in'),
    part: 'private',
    format: args.text('inform'),
    password: passin,
  });
  if (args.has('nocrypt')) {
    await invocation.warnIgnored(ENCRYPTION_FLAGS, 'with -nocrypt: the key is written in the clear');
    return writeKey(invocation, output, key, { part: 'private' });
  }
  const cipher = args.text(args.last('v1', 'v2') ?? 'v2') ?? 'AES-256-CBC';
  await writeKey(invocation, output, key, { part: 'private', cipher, password, params: await derivation(invocation) });
}
