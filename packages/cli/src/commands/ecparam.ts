import { namedCurves } from '@provender/asn1';
import { Key, ProvenderError } from '@provender/core';
import { curveFormFlags, keyOutFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { lines } from '../io/text.js';
import { loadKey } from '../keys/load.js';
import { printKey, writeKey } from '../keys/write.js';
import type { Command } from './command.js';

export const ecparam: Command = {
  summary: 'Write or check a curve, or generate a key on it',
  flags: {
    'name CURVE': 'The curve, such as prime256v1 or P-256',
    'in FILE': 'Read the curve from this file, not standard input',
    'inform FORMAT': "The input's format, which is otherwise detected",
    ...keyOutFlags,
    ...curveFormFlags,
    list_curves: 'List the curves',
    genkey: 'Generate a key too',
    text: "Print the curve's numbers",
    noout: 'Do not write the encoded curve',
    check: 'Check that the curve is sound',
    check_named: 'Check that it is a named curve',
    no_seed: 'Leave the seed out of an explicit curve',
  },
  run,
};

async function curveOf(invocation: Invocation, name: string): Promise<Key> {
  const type = name.toUpperCase() === 'SM2' ? 'SM2' : 'EC';
  return invocation.own(
    await Key.generateParametersAsync(await invocation.context(), type, { group: name }, invocation.query),
  );
}

/** Lists the named curves that the loaded providers support. */
async function listCurves(invocation: Invocation): Promise<string> {
  await invocation.context();
  const rows: string[] = [];
  for (const { name, field, nist } of namedCurves) {
    const key = await curveOf(invocation, name).catch(() => undefined);
    if (!key) continue;
    const { p } = key.getParams(['p']);
    // A polynomial has one bit more than the elements of its field.
    const bits = typeof p === 'bigint' ? p.toString(2).length - Number(field === 'binary') : key.bits;
    rows.push(`  ${name.padEnd(10)}: ${nist ? `NIST ${nist}, ` : ''}curve over a ${bits} bit ${field} field`);
  }
  return lines(rows);
}

async function withoutSeed(invocation: Invocation, key: Key): Promise<Key> {
  const { seed, group, ...explicit } = await key.exportAsync('parameters');
  if (seed === undefined || explicit.encoding !== 'explicit') return key;
  return invocation.own(
    await Key.importAsync(key.libctx, key.type, explicit, { selection: 'parameters', query: invocation.query }),
  );
}

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const output = invocation.output({ isSecret: args.has('genkey') });
  if (args.has('list_curves')) return output.write(await listCurves(invocation));
  const name = args.text('name');
  let curve =
    name === undefined
      ? await loadKey(invocation, {
          from: args.text('in'),
          part: 'parameters',
          format: args.text('inform'),
          types: ['EC', 'SM2'],
        })
      : await curveOf(invocation, name);
  const settings = { 'point-format': args.text('conv_form'), encoding: args.text('param_enc') };
  curve.setParams(settings);
  if (args.has('no_seed')) curve = await withoutSeed(invocation, curve);
  if (args.has('text')) await printKey(invocation, output, curve, 'parameters');
  if (args.has('check', 'check_named')) {
    const isSound =
      (await curve.validateAsync({ selection: 'parameters' })) &&
      !(args.has('check_named') && !curve.getParams(['group']).group);
    if (!isSound) throw new ProvenderError('ERR_KEY_INVALID', 'checking elliptic curve parameters: failed');
    await invocation.stderr.write('checking elliptic curve parameters: ok\n');
  }
  const isArmoured = (args.text('outform') ?? 'PEM') === 'PEM';
  if (!args.has('noout') && (isArmoured || !args.has('genkey')))
    await writeKey(invocation, output, curve, { part: 'parameters' });
  if (args.has('genkey'))
    await writeKey(invocation, output, invocation.own(await curve.generateAsync()), {
      part: 'private',
      traditional: true,
    });
}
