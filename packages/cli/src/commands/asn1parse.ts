import { isOid, pemBlocks, readAsn1, Tag } from '@provender/asn1';
import { isProvenderError, ProvenderError, parseConfig } from '@provender/core';
import { dumpAsn1 } from '../asn1/dump.js';
import { generateAsn1 } from '../asn1/generate.js';
import { objectNames } from '../asn1/objects.js';
import { base64Chunks } from '../io/base64.js';
import { usageError } from '../io/failure.js';
import { Input } from '../io/input.js';
import type { Session } from '../session/session.js';

/** Each line of `-oid` is an identifier, a short name and a long name. */
async function knownNames(session: Session): Promise<Map<string, string>> {
  const names = objectNames();
  const text = session.args.has('oid') ? (await session.readAll(session.args.text('oid'))).toString() : '';
  for (const line of text.split('\n')) {
    const [oid, short, ...long] = line.trim().split(/\s+/);
    if (isOid(oid) && short) names.set(oid, long.join(' ') || short);
  }
  return names;
}

async function generated(session: Session, names: ReadonlyMap<string, string>): Promise<Uint8Array> {
  const { args, surroundings, warn } = session;
  const options = { fileName: args.text('genconf'), environment: surroundings.env, onWarning: warn };
  const config = args.has('genconf') ? parseConfig(await session.readAll(args.text('genconf')), options) : undefined;
  const description = args.text('genstr') ?? config?.get('default', 'asn1');
  if (description === undefined) throw usageError('the -genconf file does not set "asn1".');
  return generateAsn1(description, { config, names, limits: (await session.context()).limits, spent: 0 });
}

async function read(session: Session): Promise<Uint8Array> {
  const { args } = session;
  if (args.text('inform') === 'DER' && !args.has('strictpem')) return session.readAll(args.text('in'));
  const bytes = await session.readAll(args.text('in'));
  const [block] = args.text('inform') === 'B64' ? [] : pemBlocks(bytes.toString('latin1'));
  if (block) return session.secret(block.bytes);
  const refuse = (): never => {
    throw new ProvenderError('ERR_FORMAT_UNKNOWN', 'the input is not PEM. For binary data, add -inform DER.');
  };
  if (args.has('strictpem')) refuse();
  const text = new Input(
    'the input',
    (async function* () {
      yield bytes;
    })(),
  );
  return session.secret(await new Input('the input', base64Chunks(text, refuse)).rest(bytes.length));
}

/** The contents of the string at an offset, or the whole of the SEQUENCE or SET there. */
function dig(bytes: Uint8Array, offset: number): Uint8Array {
  if (offset === 0 || offset >= bytes.length) throw usageError(`-strparse ${offset} is out of range.`);
  const { tag, constructed, content, encoding } = readAsn1(bytes.subarray(offset), { ber: true }).element();
  if (tag === Tag.OID || tag === Tag.BOOLEAN || tag === Tag.NULL)
    throw usageError(`-strparse ${offset} is not at a string.`);
  return constructed || tag >= 0x40 ? encoding : content.subarray(tag === Tag.BIT_STRING ? 1 : 0);
}

/** PKCS#8 and the traditional private keys are all a SEQUENCE that starts with a version number. */
function mayBePrivateKey(bytes: Uint8Array): boolean {
  const start = bytes[1] > 0x80 ? 2 + (bytes[1] & 0x7f) : 2;
  return bytes[0] === Tag.SEQUENCE && bytes[start] === Tag.INTEGER && bytes[start + 1] === 1 && bytes[start + 2] < 2;
}

export async function asn1parse(session: Session): Promise<void> {
  const { args } = session;
  const names = await knownNames(session);
  const whole = args.has('genstr', 'genconf') ? await generated(session, names) : await read(session);
  const inner = args.all('strparse').map(Number).reduce(dig, whole);
  const offset = args.number('offset') ?? 0;
  if (offset >= inner.length)
    throw usageError(`the offset ${offset} is out of range: there are ${inner.length} bytes.`);
  const bytes = inner.subarray(offset, offset + (args.number('length') || inner.length));
  if (args.has('out')) await session.output({ isSecret: mayBePrivateKey(whole) }).write(bytes);
  if (args.has('noout')) return;
  const dumpLimit = args.last('dump', 'dlimit') === 'dump' ? Number.POSITIVE_INFINITY : args.number('dlimit');
  try {
    await dumpAsn1(session.stdout, bytes, { indents: args.has('i'), dumpLimit, names });
  } catch (error) {
    if (isProvenderError(error) && error.code.startsWith('ERR_FORMAT_'))
      await session.stdout.write('Error in encoding\n');
    throw error;
  }
}
