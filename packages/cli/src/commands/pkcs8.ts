import { isProvenderError, Key, type ParamsInput, ProvenderError } from '@provender/core';
import { loadKey } from '../keys/load.js';
import { hasOwnStructure, writeKey } from '../keys/write.js';
import type { Arguments } from '../session/arguments.js';
import { type Password, passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';

const SCRYPT_FLAGS = ['scrypt', 'scrypt_N', 'scrypt_r', 'scrypt_p'];

function derivation(args: Arguments): ParamsInput {
  const saltlen = args.number('saltlen');
  if (args.has(...SCRYPT_FLAGS)) {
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
async function readPkcs8(session: Session, password: Password): Promise<Key> {
  const { args, query } = session;
  const isPlain = args.has('nocrypt');
  const options = {
    query,
    input: args.text('inform'),
    structure: isPlain ? 'PrivateKeyInfo' : 'EncryptedPrivateKeyInfo',
    passphrase: isPlain ? undefined : password,
  };
  try {
    return session.own(await Key.decodeAsync(await session.context(), await session.readAll(args.text('in')), options));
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

export async function pkcs8(session: Session): Promise<void> {
  const { args } = session;
  const passin = await passwordFrom(session, 'passin');
  const password = await passwordFrom(session, 'passout');
  const output = session.output({ isSecret: true });
  if (!args.has('topk8')) {
    const key = await readPkcs8(session, passin);
    const traditional = args.text('outform') === 'DER' ? hasOwnStructure(key, session.query) : args.has('traditional');
    return writeKey(session, output, key, { part: 'private', traditional });
  }
  const key = await loadKey(session, {
    from: args.text('in'),
    part: 'private',
    format: args.text('inform'),
    password: passin,
  });
  if (args.has('nocrypt')) return writeKey(session, output, key, { part: 'private' });
  const cipher = args.text(args.last('v1', 'v2') ?? 'v2') ?? 'AES-256-CBC';
  await writeKey(session, output, key, { part: 'private', cipher, password, params: derivation(args) });
}
