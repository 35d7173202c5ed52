import { type Digest, randomBytes } from '@provender/core';
import type { Invocation } from '../../invocation/invocation.js';
import { askPassword } from '../../invocation/passwords.js';
import { usageError } from '../../io/failure.js';
import type { Input } from '../../io/input.js';
import type { Command } from '../command.js';
import { ALPHABET, md5Crypt, shaCrypt } from './crypt.js';

export const passwd: Command = {
  summary: 'Hash passwords for /etc/shadow or htpasswd',
  operands: '[PASSWORD...]',
  flags: {
    '6': 'Use SHA-512',
    '5': 'Use SHA-256',
    '1': 'Use MD5, which is the default, and weak',
    apr1: "Use Apache's variant of that",
    aixmd5: "Use AIX's variant of that",
    'salt TEXT': 'The salt, by default a random one; with -5 or -6 it may start with rounds=N$',
    'in FILE': 'Hash each line of this file',
    stdin: 'Hash each line of standard input',
    noverify: 'Ask for the password only once',
    table: 'Print each password before its hash',
    reverse: 'With -table, print it after its hash',
    quiet: 'Print no warnings',
  },
  unsupported: { crypt: 'the DES scheme was removed in OpenSSL 3; use -6' },
  run,
};

/** For each flag: the digest, the start of the hash, and the most bytes of salt. */
const SCHEMES = {
  '1': { digest: 'MD5', prefix: '$1$', saltLength: 8 },
  apr1: { digest: 'MD5', prefix: '$apr1$', saltLength: 8 },
  aixmd5: { digest: 'MD5', prefix: '', saltLength: 8 },
  '5': { digest: 'SHA256', prefix: '$5$', saltLength: 16 },
  '6': { digest: 'SHA512', prefix: '$6$', saltLength: 16 },
} as const;

type Scheme = (typeof SCHEMES)[keyof typeof SCHEMES];

/** What `-salt` gives. `rounds` is `undefined` unless it names them. */
interface Salting {
  readonly salt: Uint8Array | undefined;
  readonly rounds: number | undefined;
}

/** OpenSSL cuts a password here, so we must too, to give the same hash. */
const LONGEST_PASSWORD = 256;
const ROUNDS = { least: 1000, usual: 5000, most: 999_999_999 };

async function warn(invocation: Invocation, message: string): Promise<void> {
  if (!invocation.args.has('quiet')) await invocation.warn(message);
}

async function readSalt(invocation: Invocation, { digest, saltLength }: Scheme): Promise<Salting> {
  let text = invocation.args.text('salt');
  let rounds: number | undefined;
  if (digest !== 'MD5' && text?.startsWith('rounds=')) {
    const [, count, rest] = /^rounds=(\d+)\$(.*)$/s.exec(text) ?? [];
    if (count === undefined) throw usageError('a -salt that sets the rounds has the form rounds=N$SALT.');
    [text, rounds] = [rest, Math.min(Math.max(Number(count), ROUNDS.least), ROUNDS.most)];
    if (rounds !== Number(count)) await warn(invocation, `the rounds are out of range, so ${rounds} are used.`);
  }
  const salt = text === undefined ? undefined : Buffer.from(text);
  if (salt && salt.length > saltLength) await warn(invocation, `-salt is cut to ${saltLength} bytes.`);
  if (salt?.subarray(0, saltLength).includes('$'))
    await warn(invocation, '-salt has a $, so crypt(3) will not accept the hash.');
  return { salt: salt?.subarray(0, saltLength), rounds };
}

/** Yields each line. Of a long line it keeps one byte more than is hashed, so that the cut is noticed. */
async function* linesOf(input: Input): AsyncGenerator<Uint8Array> {
  const most = LONGEST_PASSWORD + 1;
  for (let line = await input.line(most); line; line = await input.line(most)) {
    yield line;
    for (let rest: Buffer | undefined = line; rest?.length === most; rest = await input.line(most)) rest.fill(0);
  }
}

async function* passwordsOf(invocation: Invocation): AsyncGenerator<Uint8Array> {
  const { args } = invocation;
  if (args.has('in', 'stdin')) yield* linesOf(invocation.input(args.text('in')));
  else if (args.operands.length > 0) yield* args.operands.map((password) => Buffer.from(password));
  else yield askPassword(invocation, 'stdin', { info: 'the hash', verify: !args.has('salt', 'noverify') });
}

function hashOf(digest: Digest, scheme: Scheme, { salt: given, rounds }: Salting, password: Uint8Array): Buffer {
  const salt = given ?? randomBytes(digest.libctx, scheme.saltLength).map((byte) => ALPHABET.charCodeAt(byte & 63));
  const result =
    scheme.digest === 'MD5'
      ? md5Crypt(digest, password, salt, scheme.prefix)
      : shaCrypt(digest, password, salt, rounds ?? ROUNDS.usual);
  const start = `${scheme.prefix}${rounds === undefined ? '' : `rounds=${rounds}$`}`;
  return Buffer.concat([Buffer.from(start), salt, Buffer.from(`$${result}`)]);
}

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const flags = Object.keys(SCHEMES);
  const flag = (args.last(...flags) ?? '1') as keyof typeof SCHEMES;
  args.forbid(
    flags.filter((other) => other !== flag),
    `cannot be used with -${flag}`,
  );
  if (args.all('in').length + Number(args.has('stdin')) + Number(args.operands.length > 0) > 1)
    throw usageError('give the passwords in one way: as arguments, with one -in, or with -stdin.');
  if (args.has('reverse') && !args.has('table')) await warn(invocation, '-reverse has no effect without -table.');
  const digest = await invocation.fetchDigest(SCHEMES[flag].digest);
  const salting = await readSalt(invocation, SCHEMES[flag]);
  const [tab, newline] = [Buffer.from('\t'), Buffer.from('\n')];
  for await (const whole of passwordsOf(invocation)) {
    const password = invocation.secret(whole).subarray(0, LONGEST_PASSWORD);
    if (password.includes(0)) throw usageError('a password has a NUL byte, which crypt(3) cannot be given.');
    if (whole.length > password.length) await warn(invocation, `a password is cut to ${LONGEST_PASSWORD} bytes.`);
    const hash = hashOf(digest, SCHEMES[flag], salting, password);
    const fields = !args.has('table') ? [hash] : args.has('reverse') ? [hash, tab, password] : [password, tab, hash];
    await invocation.stdout.write(invocation.secret(Buffer.concat([...fields, newline])));
  }
}
