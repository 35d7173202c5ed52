import { Digest, findParam, isProvenderError, type Key, Mac } from '@provender/core';
import { usageError } from '../io/failure.js';
import { withProgress } from '../io/progress.js';
import { digestLine, hex, printable } from '../io/text.js';
import { algorithmParams } from '../session/options.js';
import { passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';

/** One file's computation. A verdict is the result of verifying. */
interface Run {
  update(bytes: Uint8Array): Promise<unknown>;
  finish(): Promise<Uint8Array | boolean>;
}

interface Computation {
  /** The type of key and the digest, as the output names them. */
  readonly keyName?: string;
  readonly digestName: string | undefined;
  start(): Promise<Run>;
}

/** OpenSSL prints this name as it is, and a digest that was asked for by its main name. */
const DEFAULT_DIGEST = 'SHA256';
const FINGERPRINT_KEY = 'etaonrishdlcupfm';

/** OpenSSL 3.0's lengths, which scripts rely on. */
const defaultXofLength = (digest: Digest): number => digest.size || (digest.is('SHAKE-128') ? 16 : 32);

async function hashing(session: Session): Promise<Computation> {
  const digest = await session.fetchDigest(session.args.algorithm ?? DEFAULT_DIGEST);
  if (!digest.isXof) session.args.forbid(['xoflen'], `is only for an extendable output, which ${digest.name} is not`);
  const length = digest.isXof ? session.args.number('xoflen') || defaultXofLength(digest) : undefined;
  return {
    digestName: session.args.algorithm ? digest.name : DEFAULT_DIGEST,
    async start() {
      const ctx = session.own(digest.newCtx());
      return { update: (bytes) => ctx.updateAsync(bytes), finish: () => ctx.finalAsync(length) };
    },
  };
}

async function authenticating(session: Session): Promise<Computation> {
  const { args } = session;
  const hmacKey = args.last('hmac', 'fips-fingerprint') === 'hmac' ? args.text('hmac') : FINGERPRINT_KEY;
  const digestName = args.algorithm
    ? (await session.fetch(Digest, args.algorithm)).name
    : args.has('mac')
      ? undefined
      : DEFAULT_DIGEST;
  const mac = await session.fetch(Mac, args.text('mac') ?? 'HMAC');
  const descriptors = mac.settableCtxParams();
  const options = args.has('mac') ? args.all('macopt') : [`key:${hmacKey}`];
  if (findParam(descriptors, 'digest') && !options.some((option) => /^(digest|md):/.test(option))) {
    options.push(`digest:${digestName ?? DEFAULT_DIGEST}`);
  }
  const params = algorithmParams(session, mac, options);
  return {
    keyName: mac.name,
    digestName,
    async start() {
      const ctx = session.own(mac.newCtx(undefined, params));
      return { update: (bytes) => ctx.updateAsync(bytes), finish: () => ctx.finalAsync() };
    },
  };
}

async function defaultDigestOf(session: Session, key: Key): Promise<string | undefined> {
  if (!session.args.has('hex') || !findParam(key.gettableParams(), 'default-digest')) return undefined;
  const name = key.getParams(['default-digest'])['default-digest'];
  return typeof name === 'string' ? key.libctx.offers(Digest, name)[0]?.names[0] : undefined;
}

async function signing(session: Session, flag: string): Promise<Computation> {
  const { args } = session;
  if (args.operands.length > 1) throw usageError('only one file can be signed or verified.');
  if (flag !== 'sign' && !args.has('signature')) throw usageError(`-${flag} needs -signature FILE.`);
  const [{ loadKey }, { startSignature }] = await Promise.all([
    import('../keys/load.js'),
    import('../keys/signing.js'),
  ]);
  const digestName = args.algorithm && (await session.fetch(Digest, args.algorithm)).name;
  const key = await loadKey(session, {
    from: args.text(flag),
    part: flag === 'verify' ? 'public' : 'private',
    format: args.text('keyform'),
    password: await passwordFrom(session, 'passin'),
  });
  const signature = flag === 'sign' ? undefined : await session.readAll(args.text('signature'));
  return {
    keyName: key.type,
    digestName: digestName ?? (await defaultDigestOf(session, key)),
    async start() {
      const ctx = await startSignature(session, key, signature ? 'verify' : 'sign', digestName, args.all('sigopt'));
      return {
        update: (bytes) => ctx.updateAsync(bytes),
        finish: () => (signature ? ctx.verifyAsync(signature) : ctx.signAsync()),
      };
    },
  };
}

function prepare(session: Session): Promise<Computation> {
  const { args } = session;
  const keyFlag = args.last('sign', 'verify', 'prverify');
  const isHmac = args.has('hmac', 'fips-fingerprint');
  if (keyFlag || isHmac) args.forbid(['mac', 'xoflen'], `cannot be used with -${keyFlag ?? 'hmac'}`);
  if (!args.has('verify', 'prverify')) args.forbid(['signature'], 'needs -verify or -prverify');
  if (!args.has('mac')) args.forbid(['macopt'], 'needs -mac');
  if (!keyFlag) args.forbid(['sigopt'], 'needs -sign or -verify');
  else args.forbid(['hmac', 'fips-fingerprint'], `cannot be used with -${keyFlag}`);
  return keyFlag ? signing(session, keyFlag) : isHmac || args.has('mac') ? authenticating(session) : hashing(session);
}

function resultLine(
  session: Session,
  { keyName, digestName }: Computation,
  file: string | undefined,
  result: Uint8Array,
): string {
  const style = session.args.last('c', 'r');
  let name = file ?? 'stdin';
  // A script gets OpenSSL's bytes, and a terminal no control characters.
  if (printable(name) !== name && session.surroundings.stdout.isTerminal()) name = printable(name);
  if (style === 'r') return `${name.includes('\n') ? '\\' : ''}${hex(result)} *${name.replaceAll('\n', '\\n')}\n`;
  const label = [file !== undefined && keyName, digestName].filter(Boolean).join('-');
  return digestLine(label, name, result, style === 'c' ? ':' : '');
}

export async function dgst(session: Session): Promise<number> {
  const { args } = session;
  if (args.has('list')) {
    const { algorithmsOf, flagListing } = await import('../listing/algorithms.js');
    await session.stdout.write(flagListing('Supported digests:', await algorithmsOf(session, Digest)));
    return 0;
  }
  session.readsStdin = args.operands.length === 0;
  const computation = await prepare(session);
  const isBinary = (args.last('hex', 'binary') ?? (args.has('sign') ? 'binary' : 'hex')) === 'binary';
  const output = session.output();
  let status = 0;
  for (const file of args.operands.length > 0 ? args.operands : [undefined]) {
    const run = await computation.start();
    try {
      const input = session.input(file);
      for await (const chunk of withProgress(input, session.surroundings.stderr)) await run.update(chunk);
      input.dispose();
    } catch (error) {
      if (!isProvenderError(error, 'ERR_IO')) throw error;
      await session.report(error);
      status = 1;
      continue;
    }
    const result = await run.finish();
    if (result === false) status = 1;
    if (typeof result === 'boolean') await output.write(result ? 'Verified OK\n' : 'Verification failure\n');
    else await output.write(isBinary ? result : resultLine(session, computation, file, result));
  }
  return status;
}
