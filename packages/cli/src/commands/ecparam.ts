import { namedCurves } from '@provender/asn1';
import { Key, ProvenderError } from '@provender/core';
import { lines } from '../io/text.js';
import { loadKey } from '../keys/load.js';
import { printKey, writeKey } from '../keys/write.js';
import type { Session } from '../session/session.js';

async function curveOf(session: Session, name: string): Promise<Key> {
  const type = name.toUpperCase() === 'SM2' ? 'SM2' : 'EC';
  return session.own(await Key.generateParametersAsync(await session.context(), type, { group: name }, session.query));
}

/** The curves that the loaded providers can make, among those that have a name. */
async function listCurves(session: Session): Promise<string> {
  await session.context();
  const rows: string[] = [];
  for (const { name, field, nist } of namedCurves) {
    const key = await curveOf(session, name).catch(() => undefined);
    if (!key) continue;
    const { p } = key.getParams(['p']);
    const bits = field === 'prime' && typeof p === 'bigint' ? p.toString(2).length : key.bits;
    rows.push(`  ${name.padEnd(10)}: ${nist ? `NIST ${nist}, ` : ''}curve over a ${bits} bit ${field} field`);
  }
  return lines(rows);
}

async function withoutSeed(session: Session, key: Key): Promise<Key> {
  const { seed, group, ...explicit } = await key.exportAsync('parameters');
  if (seed === undefined || explicit.encoding !== 'explicit') return key;
  return session.own(
    await Key.importAsync(key.libctx, key.type, explicit, { selection: 'parameters', query: session.query }),
  );
}

export async function ecparam(session: Session): Promise<void> {
  const { args } = session;
  const output = session.output({ isSecret: args.has('genkey') });
  if (args.has('list_curves')) return output.write(await listCurves(session));
  const name = args.text('name');
  let curve =
    name === undefined
      ? await loadKey(session, {
          from: args.text('in'),
          part: 'parameters',
          format: args.text('inform'),
          types: ['EC', 'SM2'],
        })
      : await curveOf(session, name);
  const settings = { 'point-format': args.text('conv_form'), encoding: args.text('param_enc') };
  curve.setParams(settings);
  if (args.has('no_seed')) curve = await withoutSeed(session, curve);
  if (args.has('text')) await printKey(session, output, curve, 'parameters');
  if (args.has('check', 'check_named')) {
    const isSound =
      (await curve.validateAsync({ selection: 'parameters' })) &&
      !(args.has('check_named') && !curve.getParams(['group']).group);
    if (!isSound) throw new ProvenderError('ERR_KEY_INVALID', 'checking elliptic curve parameters: failed');
    await session.stderr.write('checking elliptic curve parameters: ok\n');
  }
  const isArmoured = (args.text('outform') ?? 'PEM') === 'PEM';
  if (!args.has('noout') && (isArmoured || !args.has('genkey')))
    await writeKey(session, output, curve, { part: 'parameters' });
  if (args.has('genkey'))
    await writeKey(session, output, session.own(await curve.generateAsync()), { part: 'private', traditional: true });
}
