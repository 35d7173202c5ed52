import { isOid, pemBlocks, readAsn1, Tag } from '@provender/asn1';
import { isProvenderError, ProvenderError, parseConfig } from '@provender/core';
import { dumpAsn1 } from '../asn1/dump.js';
import { generateAsn1 } from '../asn1/generate.js';
import { objectNames } from '../asn1/objects.js';
import type { Invocation } from '../invocation/invocation.js';
import { base64Chunks } from '../io/base64.js';
import { usageError } from '../io/failure.js';
import { Input } from '../io/input.js';
import type { Command } from './command.js';

export const asn1parse: Command = {
  summary: 'Print or generate ASN.1',
  flags: {
    'in FILE': 'Read this file, not standard input',
    'inform PEM|DER|B64': "The input's format, by default PEM or bare base64",
    strictpem: 'Insist on PEM',
    'out FILE': 'Write the DER to this file',
    noout: 'Do not print the structure',
    'offset N': 'Start at this byte',
    'length N': 'Read this many bytes',
    'strparse N': 'Go into the string at this offset; may be repeated',
    i: 'Indent by depth',
    dump: 'Show unknown data as a hex dump',
    'dlimit N': 'Show this many bytes of it',
    'oid FILE': 'Further names of objects',
    'genstr TEXT': 'Generate the input from this description, such as UTF8:hello',
    'genconf FILE': 'Generate it from this config file',
  },
  unsupported: { item: 'there are no ASN.1 templates; for a key, use pkey -text' },
  run,
};

/** Each line of `-oid` is an identifier, a short name and a long name. */
async function knownNames(invocation: Invocation): Promise<Map<string, string>> {
  const names = objectNames();
  const text = invocation.args.has('oid') ? (await invocation.readAll(invocation.args.text('oid'))).toString() : '';
  for (const line of text.split('\n')) {
    const [oid, short, ...long] = line.trim().split(/\s+/);
    if (isOid(oid) && short) names.set(oid, long.join(' ') || short);
  }
  return names;
}

async function generated(invocation: Invocation, names: ReadonlyMap<string, string>): Promise<Uint8Array> {
  const { args, io, warn } = invocation;
  const options = { fileName: args.text('genconf'), environment: io.env, onWarning: warn };
  const config = args.has('genconf') ? parseConfig(await invocation.readAll(args.text('genconf')), options) : undefined;
  const description = args.text('genstr') ?? config?.get('default', 'asn1');
  if (description === undefined) throw usageError('the -genconf file does not set "asn1".');
  return generateAsn1(description, { config, names, limits: (await invocation.context()).limits, spent: 0 });
}

async function read(invocation: Invocation): Promise<Uint8Array> {
  const { args } = invocation;
  if (args.text('inform') === 'DER' && !args.has('strictpem')) return invocation.readAll(args.text('in'));
  const bytes = await invocation.readAll(args.text('in'));
  const [block] = args.text('inform') === 'B64' ? [] : pemBlocks(bytes.toString('latin1'));
  if (block) return invocation.secret(block.bytes);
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
  return invocation.secret(await new Input('the input', base64Chunks(text, refuse)).rest(bytes.length));
}

/** Returns what `-strparse` selects: the contents of the string at an offset, or the whole SEQUENCE or SET there. */
function innerBytes(bytes: Uint8Array, offset: number): Uint8Array {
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

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const names = await knownNames(invocation);
  const whole = args.has('genstr', 'genconf') ? await generated(invocation, names) : await read(invocation);
  const inner = args.all('strparse').map(Number).reduce(innerBytes, whole);
  const offset = args.number('offset') ?? 0;
  if (offset >= inner.length)
    throw usageError(`the offset ${offset} is out of range: there are ${inner.length} bytes.`);
  const bytes = inner.subarray(offset, offset + (args.number('length') || inner.length));
  if (args.has('out')) await invocation.output({ isSecret: mayBePrivateKey(whole) }).write(bytes);
  if (args.has('noout')) return;
  const dumpLimit = args.last('dump', 'dlimit') === 'dump' ? Number.POSITIVE_INFINITY : args.number('dlimit');
  try {
    await dumpAsn1(invocation.stdout, bytes, { indents: args.has('i'), dumpLimit, names });
  } catch (error) {
    if (isProvenderError(error) && error.code.startsWith('ERR_FORMAT_'))
      await invocation.stdout.write('Error in encoding\n');
    throw error;
  }
}
