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
import { usageError } from '../io/failure.js';
import { withProgress } from '../io/progress.js';
import { hexDump } from '../io/text.js';
import { loadKey } from '../keys/load.js';
import { startSignature } from '../keys/signing.js';
import type { Kind } from '../listing/algorithms.js';
import { algorithmParams } from '../session/options.js';
import { askPassword, passwordFrom, readPassword } from '../session/passwords.js';
import type { Session } from '../session/session.js';

/** A result, or the verdict on a signature. */
type Operation = (session: Session, key: Key, options: readonly string[]) => Promise<Uint8Array | boolean>;

const LONGEST_HASH = 64;
/** Where an operation is not named after its key type. */
const OPERATION_NAMES = new Map([
  ['EC', 'ECDH'],
  ['DHX', 'DH'],
]);

const signsOnlyMessages = (key: Key): boolean => /^(ED(25519|448)$|ML-DSA|SLH-DSA)/i.test(key.type);

async function readInput(session: Session): Promise<Uint8Array> {
  const bytes = await session.readAll(session.args.text('in'));
  return session.args.has('rev') ? bytes.reverse() : bytes;
}

/** Typed by whichever provider has the key, and then checked by the one that the operation goes to. */
function keyParams<Functions>(key: Key, kind: Kind<Functions>, options: readonly string[]): ParamValues {
  const names = [key.type, OPERATION_NAMES.get(key.type) ?? key.type];
  const methods = key.libctx.list(kind).filter((method) => names.some((name) => method.is(name)));
  const descriptors = methods.flatMap((method) => method.settableCtxParams());
  return paramValues(paramsFromText(descriptors, options, `this operation with a ${key.type} key`));
}

function signature(purpose: 'sign' | 'verify'): Operation {
  return async (session, key, options) => {
    const { args } = session;
    const isRaw = args.has('rawin', 'digest') || signsOnlyMessages(key);
    if (isRaw) args.forbid(['rev'], 'cannot be used with raw input');
    const ctx = await startSignature(session, key, isRaw ? purpose : `${purpose}-digest`, args.text('digest'), options);
    const given = purpose === 'verify' ? await session.readAll(args.text('sigfile')) : undefined;
    const hash = isRaw ? undefined : await readInput(session);
    if (hash && hash.length > LONGEST_HASH)
      throw usageError('the input is too long to be a hash. For a message, add -rawin.');
    if (isRaw)
      for await (const chunk of withProgress(session.input(args.text('in')), session.surroundings.stderr))
        await ctx.updateAsync(chunk);
    return given ? ctx.verifyAsync(given, hash) : ctx.signAsync(hash);
  };
}

const kemOptions = ({ args }: Session, options: readonly string[]): string[] => [
  ...options,
  ...args.all('kemop').map((mode) => `operation:${mode}`),
];

const operations: Record<string, Operation> = {
  sign: signature('sign'),
  verify: signature('verify'),
  async verifyrecover(session, key, options) {
    const ctx = await startSignature(session, key, 'verify-recover', undefined, options);
    return ctx.recoverAsync(await readInput(session));
  },
  encrypt: async (session, key, options) =>
    key.encryptAsync(await readInput(session), keyParams(key, AsymCipher, options), session.query),
  decrypt: async (session, key, options) =>
    key.decryptAsync(await readInput(session), keyParams(key, AsymCipher, options), session.query),
  async derive(session, key, options) {
    const peer = await loadKey(session, {
      from: session.args.text('peerkey'),
      part: 'public',
      format: session.args.text('peerform'),
    });
    return key.deriveAsync(peer, keyParams(key, KeyExchange, options), session.query);
  },
  async encap(session, key, options) {
    const { ciphertext, secret } = await key.encapsulateAsync(
      keyParams(key, Kem, kemOptions(session, options)),
      session.query,
    );
    await session.output({ flag: 'secret', isSecret: true }).write(session.secret(secret));
    return ciphertext;
  },
  decap: async (session, key, options) =>
    key.decapsulateAsync(await readInput(session), keyParams(key, Kem, kemOptions(session, options)), session.query),
};

async function allOptions(session: Session): Promise<string[]> {
  const options = session.args.all('pkeyopt');
  for (const option of session.args.all('pkeyopt_passin')) {
    const [name, source] = option.split(/:(.*)/s) as [string, string?];
    const value = await (source === undefined
      ? askPassword(session, 'pkeyopt_passin', { info: name, verify: false })
      : readPassword(session, 'pkeyopt_passin', source));
    options.push(`${name}:${Buffer.from(value)}`);
  }
  return options;
}

function checkFlags({ args }: Session, name: string): void {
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

async function perform(session: Session, name: string): Promise<Uint8Array | boolean> {
  const { args } = session;
  const password = await passwordFrom(session, 'passin');
  const options = await allOptions(session);
  if (name === 'kdf') {
    const kdf = await session.fetch(Kdf, args.text('kdf') as string);
    return kdf.deriveAsync(args.number('kdflen') as number, algorithmParams(session, kdf, options));
  }
  const part = args.has('certin') ? 'certificate' : args.has('pubin') ? 'public' : 'private';
  session.readsStdin ||= name !== 'derive' && !args.has('in');
  return operations[name](
    session,
    await loadKey(session, { from: args.text('inkey'), part, format: args.text('keyform'), password }),
    options,
  );
}

export async function pkeyutl(session: Session): Promise<number> {
  const { args } = session;
  const name = args.has('kdf') ? 'kdf' : (args.last(...Object.keys(operations)) ?? 'sign');
  checkFlags(session, name);
  const result = await perform(session, name);
  const flag = name === 'decap' && args.has('secret') ? 'secret' : 'out';
  const output = session.output({ flag, isSecret: ['decrypt', 'derive', 'decap', 'kdf'].includes(name) });
  if (typeof result === 'boolean')
    await output.write(result ? 'Signature Verified Successfully\n' : 'Signature Verification Failure\n');
  else if (args.has('asn1parse'))
    await dumpAsn1(output, result, { indents: true, dumpLimit: Number.POSITIVE_INFINITY });
  else await output.write(args.has('hexdump') ? hexDump(result) : session.secret(result));
  return result === false ? 1 : 0;
}
