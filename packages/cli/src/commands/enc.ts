import { Cipher, type CipherCtx, findParam, isProvenderError, ProvenderError, randomBytes } from '@provender/core';
import { readSaltedHeader, saltedKey, writeSaltedHeader } from 'provender';
import { Base64Writer, base64Chunks } from '../io/base64.js';
import { usageError } from '../io/failure.js';
import { Input } from '../io/input.js';
import { withProgress } from '../io/progress.js';
import { hex, lines } from '../io/text.js';
import { algorithmsOf, flagListing } from '../listing/algorithms.js';
import { parseCount } from '../session/arguments.js';
import { LONGEST_PASSWORD, passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';

const MAGIC_LENGTH = 8;
const LONGEST_SALT = 16;

/** What a cipher starts with. */
interface Material {
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  /** Empty if there is none. */
  readonly salt: Uint8Array;
  readonly header?: Uint8Array | undefined;
}

const isUsable = (cipher: Cipher): boolean => !cipher.isAead && cipher.mode !== 'xts';
const isDecrypting = ({ args }: Session): boolean => args.last('e', 'd') === 'd';

/** OpenSSL pads or cuts a value of the wrong length, and says so. */
async function hexFlag(session: Session, flag: string, length: number): Promise<Uint8Array | undefined> {
  const text = session.args.text(flag);
  if (text === undefined) return undefined;
  if (/[^\da-f]/i.test(text.slice(0, 2 * length)))
    throw usageError(`-${flag} has a character that is not a hex digit.`);
  if (text.length < 2 * length)
    await session.warn(`-${flag} is too short, and is padded with zeros to ${length} bytes.`);
  if (text.length > 2 * length) await session.warn(`-${flag} is too long, and is cut to ${length} bytes.`);
  return session.secret(Buffer.from(text.slice(0, 2 * length).padEnd(2 * length, '0'), 'hex'));
}

async function passphraseOf(session: Session, cipher: Cipher): Promise<Uint8Array> {
  const { args } = session;
  const flag = args.last('k', 'kfile');
  if (flag === 'k') return session.secret(Buffer.from(args.text('k') as string));
  if (flag === 'kfile') {
    const line = await session.openFile(args.text('kfile') as string).line(LONGEST_PASSWORD);
    const bare = line?.at(-1) === 0x0d ? line.subarray(0, -1) : line;
    if (bare?.length) return session.secret(bare);
    throw usageError('the first line of -kfile is empty.');
  }
  const verify = !isDecrypting(session);
  return (await passwordFrom(session, 'pass'))({
    info: `${cipher.name} ${verify ? 'encryption' : 'decryption'}`,
    verify,
  });
}

async function fromPassphrase(session: Session, cipher: Cipher, input: Input): Promise<Material> {
  const { args, query } = session;
  const passphrase = await passphraseOf(session, cipher);
  const pbkdf2 = args.number('iter') ?? args.has('pbkdf2');
  if (pbkdf2 === false) args.forbid(['saltlen'], 'needs -pbkdf2');
  const saltLength = args.last('salt', 'nosalt') === 'nosalt' ? 0 : Math.min(args.number('saltlen') || 8, LONGEST_SALT);
  let salt = saltLength === 0 ? new Uint8Array(0) : await hexFlag(session, 'S', saltLength);
  let header: Uint8Array | undefined;
  if (!salt && isDecrypting(session))
    salt = readSaltedHeader(await input.take(MAGIC_LENGTH + saltLength), { saltLength });
  else if (!salt) {
    salt = randomBytes(cipher.libctx, saltLength);
    header = writeSaltedHeader(salt);
  }
  if (pbkdf2 === false) await session.warn('deprecated key derivation used. Using -iter or -pbkdf2 would be better.');
  const { key, iv } = saltedKey(cipher, passphrase, salt, { digest: args.text('md'), pbkdf2, query });
  return { key: session.secret(key), iv: session.secret(iv), salt, header };
}

async function materialFor(session: Session, cipher: Cipher, input: Input): Promise<Material> {
  const { args } = session;
  const derived =
    args.has('k', 'kfile', 'pass') || !args.has('K') ? await fromPassphrase(session, cipher, input) : undefined;
  if (cipher.ivLength === 0 && args.has('iv')) await session.warn(`${cipher.name} uses no IV.`);
  const iv =
    cipher.ivLength === 0 ? new Uint8Array(0) : ((await hexFlag(session, 'iv', cipher.ivLength)) ?? derived?.iv);
  if (!iv) throw usageError(`iv undefined: ${cipher.name} with -K needs -iv.`);
  const key = (await hexFlag(session, 'K', cipher.keyLength)) ?? (derived as Material).key;
  return { salt: new Uint8Array(0), ...derived, key, iv };
}

function describeMaterial({ salt, key, iv }: Material): string {
  const row = (label: string, bytes: Uint8Array) => bytes.length > 0 && `${label}=${hex(bytes).toUpperCase()}`;
  return lines([row('salt', salt), row('key', key), row('iv ', iv)]);
}

function startCipher(session: Session, cipher: Cipher, { key, iv }: Material): CipherCtx {
  const params =
    session.args.has('nopad') && findParam(cipher.settableCtxParams(), 'padding') ? { padding: 0 } : undefined;
  return session.own(
    cipher.newCtx(isDecrypting(session) ? 'decrypt' : 'encrypt', key, iv.length > 0 ? iv : undefined, params),
  );
}

async function chosenCipher(session: Session): Promise<Cipher | undefined> {
  const { args } = session;
  if (args.algorithm === undefined) {
    await session.checkProviders();
    if (args.has('k', 'kfile', 'pass', 'K') && !args.has('none'))
      await session.warn('no cipher was named, so nothing is encrypted or decrypted.');
    return undefined;
  }
  const cipher = await session.fetch(Cipher, args.algorithm);
  if (!isUsable(cipher))
    throw usageError(`${cipher.isAead ? 'AEAD' : 'XTS'} ciphers are not supported: enc has no format for them.`);
  return args.has('none') ? undefined : cipher;
}

function bufferSize({ args }: Session): number | undefined {
  const text = args.text('bufsize');
  if (text === undefined) return undefined;
  return Math.max(80, parseCount(text.replace(/k$/, ''), '-bufsize') * (text.endsWith('k') ? 1024 : 1));
}

function badDecrypt(error: unknown): never {
  if (!isProvenderError(error, 'ERR_DECRYPT_FAILED')) throw error;
  throw new ProvenderError(
    error.code,
    'bad decrypt: the password, key, -md or -pbkdf2 is wrong, or the data is damaged.',
  );
}

export async function enc(session: Session): Promise<void> {
  const { args } = session;
  if (args.has('list', 'ciphers')) {
    const ciphers = (await algorithmsOf(session, Cipher)) as Cipher[];
    return session.stdout.write(flagListing('Supported ciphers:', ciphers.filter(isUsable)));
  }
  const cipher = await chosenCipher(session);
  const isBase64 = session.name === 'base64' || args.has('a', 'base64');
  const source = session.input(args.text('in'));
  const onNone = () => session.warn(`${source.name} has no line of base64.`);
  const input = isBase64 && isDecrypting(session) ? new Input(source.name, base64Chunks(source, onNone)) : source;
  const material = cipher && (await materialFor(session, cipher, input));
  const ctx = cipher && material && startCipher(session, cipher, material);
  if (material && args.last('p', 'P') === 'P') return session.stdout.write(describeMaterial(material));

  const output = session.output();
  let written = 0;
  const counted = {
    write(data: Uint8Array | string): Promise<void> {
      written += data.length;
      return output.write(data);
    },
  };
  const encoder = isBase64 && !isDecrypting(session) ? new Base64Writer(counted, args.has('A')) : undefined;
  const sink = encoder ?? counted;
  if (material?.header) await sink.write(material.header);
  if (material && args.has('p')) await session.stdout.write(describeMaterial(material));
  for await (const chunk of withProgress(input, session.surroundings.stderr, {
    gauge: source,
    most: bufferSize(session),
  })) {
    await sink.write(ctx ? await ctx.updateAsync(chunk) : chunk);
  }
  if (ctx) await sink.write(await ctx.finalAsync().catch(badDecrypt));
  await encoder?.end();
  const count = (bytes: number): string => String(bytes).padStart(8);
  if (args.has('v'))
    await session.stderr.write(`bytes read   : ${count(source.bytesRead)}\nbytes written: ${count(written)}\n`);
}
