import { Digest, findParam, isProvenderError, type Key, Mac } from '@provender/core';
import type { Invocation } from '../invocation/invocation.js';
import { algorithmParams } from '../invocation/params.js';
import { passwordFrom } from '../invocation/passwords.js';
import { usageError } from '../io/failure.js';
import { withProgress } from '../io/progress.js';
import { digestLine, hex, printable } from '../io/text.js';
import type { Command } from './command.js';

export const dgst: Command = {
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
    'keyform FORMAT': "The key's format, which is otherwise detected",
    'passin SOURCE': "The key's pass phrase",
    'hmac KEY': 'Compute an HMAC with this key',
    'mac NAME': 'Compute this MAC',
    'macopt KEY:VALUE': 'A param of the MAC, such as hexkey:00ff; may be repeated',
    'fips-fingerprint': "Compute an HMAC with the key of OpenSSL's FIPS fingerprint",
  },
  unsupported: { d: 'there are no BIO traces', debug: 'there are no BIO traces' },
  readingFlags: (args) => (args.last('verify', 'prverify') ? ['sigopt'] : []),
  run,
};

/** The digest, MAC or signature of one file. When verifying, `finish` resolves to a boolean. */
interface FileComputation {
  update(bytes: Uint8Array): Promise<unknown>;
  finish(): Promise<Uint8Array | boolean>;
}

interface Computation {
  /** The type of key and the digest, as the output names them. */
  readonly keyName?: string;
  readonly digestName: string | undefined;
  start(): Promise<FileComputation>;
}

/** OpenSSL prints the default digest with this spelling, and any digest that was asked for under its main name. */
const DEFAULT_DIGEST = 'SHA256';
const FINGERPRINT_KEY = 'etaonrishdlcupfm';

/** OpenSSL 3.0's lengths, which scripts rely on. */
const defaultXofLength = (digest: Digest): number => digest.size || (digest.is('SHAKE-128') ? 16 : 32);

async function hashing(invocation: Invocation): Promise<Computation> {
  const digest = await invocation.fetchDigest(invocation.args.algorithm ?? DEFAULT_DIGEST);
  if (!digest.isXof)
    invocation.args.forbid(['xoflen'], `is only for an extendable output, which ${digest.name} is not`);
  const length = digest.isXof ? invocation.args.number('xoflen') || defaultXofLength(digest) : undefined;
  return {
    digestName: invocation.args.algorithm ? digest.name : DEFAULT_DIGEST,
    async start() {
      const ctx = invocation.own(digest.newCtx());
      return { update: (bytes) => ctx.updateAsync(bytes), finish: () => ctx.finalAsync(length) };
    },
  };
}

async function authenticating(invocation: Invocation): Promise<Computation> {
  const { args } = invocation;
  const hmacKey = args.last('hmac', 'fips-fingerprint') === 'hmac' ? args.text('hmac') : FINGERPRINT_KEY;
  const digestName = args.algorithm
    ? (await invocation.fetch(Digest, args.algorithm)).name
    : args.has('mac')
      ? undefined
      : DEFAULT_DIGEST;
  const mac = await invocation.fetch(Mac, args.text('mac') ?? 'HMAC');
  const descriptors = mac.settableCtxParams();
  const options = args.has('mac') ? args.all('macopt') : [`key:${hmacKey}`];
  if (findParam(descriptors, 'digest') && !options.some((option) => /^(digest|md):/.test(option))) {
    options.push(`digest:${digestName ?? DEFAULT_DIGEST}`);
  }
  const params = algorithmParams(invocation, mac, options);
  return {
    keyName: mac.name,
    digestName,
    async start() {
      const ctx = invocation.own(mac.newCtx(undefined, params));
      return { update: (bytes) => ctx.updateAsync(bytes), finish: () => ctx.finalAsync() };
    },
  };
}

async function defaultDigestOf(invocation: Invocation, key: Key): Promise<string | undefined> {
  if (!invocation.args.has('hex') || !findParam(key.gettableParams(), 'default-digest')) return undefined;
  const name = key.getParams(['default-digest'])['default-digest'];
  return typeof name === 'string' ? key.libctx.offers(Digest, name)[0]?.names[0] : undefined;
}

async function signing(invocation: Invocation, flag: string): Promise<Computation> {
  const { args } = invocation;
  if (args.operands.length > 1) throw usageError('only one file can be signed or verified.');
  if (flag !== 'sign' && !args.has('signature')) throw usageError(`-${flag} needs -signature FILE.`);
  const [{ loadKey }, { startSignature }] = await Promise.all([
    import('../keys/load.js'),
    import('../keys/signing.js'),
  ]);
  const digestName = args.algorithm && (await invocation.fetch(Digest, args.algorithm)).name;
  const key = await loadKey(invocation, {
    from: args.text(flag),
    part: flag === 'verify' ? 'public' : 'private',
    format: args.text('keyform'),
    password: await passwordFrom(invocation, 'passin'),
  });
  const signature = flag === 'sign' ? undefined : await invocation.readAll(args.text('signature'));
  return {
    keyName: key.type,
    digestName: digestName ?? (await defaultDigestOf(invocation, key)),
    async start() {
      const ctx = await startSignature(invocation, key, signature ? 'verify' : 'sign', digestName, args.all('sigopt'));
      return {
        update: (bytes) => ctx.updateAsync(bytes),
        finish: () => (signature ? ctx.verifyAsync(signature) : ctx.signAsync()),
      };
    },
  };
}

function prepare(invocation: Invocation): Promise<Computation> {
  const { args } = invocation;
  const keyFlag = args.last('sign', 'verify', 'prverify');
  const isHmac = args.has('hmac', 'fips-fingerprint');
  if (keyFlag || isHmac) args.forbid(['mac', 'xoflen'], `cannot be used with -${keyFlag ?? 'hmac'}`);
  if (!args.has('verify', 'prverify')) args.forbid(['signature'], 'needs -verify or -prverify');
  if (!args.has('mac')) args.forbid(['macopt'], 'needs -mac');
  if (!keyFlag) args.forbid(['sigopt'], 'needs -sign or -verify');
  else args.forbid(['hmac', 'fips-fingerprint'], `cannot be used with -${keyFlag}`);
  return keyFlag
    ? signing(invocation, keyFlag)
    : isHmac || args.has('mac')
      ? authenticating(invocation)
      : hashing(invocation);
}

function resultLine(
  invocation: Invocation,
  { keyName, digestName }: Computation,
  file: string | undefined,
  result: Uint8Array,
): string {
  const style = invocation.args.last('c', 'r');
  let name = file ?? 'stdin';
  // The name is escaped only for a terminal, so that scripts read the same bytes as from OpenSSL.
  if (printable(name) !== name && invocation.io.stdout.isTerminal()) name = printable(name);
  if (style === 'r') return `${name.includes('\n') ? '\\' : ''}${hex(result)} *${name.replaceAll('\n', '\\n')}\n`;
  const label = [file !== undefined && keyName, digestName].filter(Boolean).join('-');
  return digestLine(label, name, result, style === 'c' ? ':' : '');
}

async function run(invocation: Invocation): Promise<number> {
  const { args } = invocation;
  if (args.has('list')) {
    const { algorithmsOf, flagListing } = await import('../listing/algorithms.js');
    await invocation.stdout.write(flagListing('Supported digests:', await algorithmsOf(invocation, Digest)));
    return 0;
  }
  const files = args.operands.length > 0 ? args.operands.map((file) => (file === '-' ? undefined : file)) : [undefined];
  invocation.readsStdin = files.includes(undefined);
  const computation = await prepare(invocation);
  const isBinary = (args.last('hex', 'binary') ?? (args.has('sign') ? 'binary' : 'hex')) === 'binary';
  const output = invocation.output();
  let status = 0;
  for (const file of files) {
    const running = await computation.start();
    try {
      const input = invocation.input(file);
      for await (const chunk of withProgress(input, invocation.io.stderr)) await running.update(chunk);
      input.dispose();
    } catch (error) {
      if (!isProvenderError(error, 'ERR_IO')) throw error;
      await invocation.report(error);
      status = 1;
      continue;
    }
    const result = await running.finish();
    if (result === false) status = 1;
    if (typeof result === 'boolean') await output.write(result ? 'Verified OK\n' : 'Verification failure\n');
    else await output.write(isBinary ? result : resultLine(invocation, computation, file, result));
  }
  return status;
}
