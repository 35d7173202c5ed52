import { type DecodeReport, Decoder, DecoderCtx, isProvenderError, type Key, type LibCtx } from '@provender/core';
import { json, lines, printable } from '../io/text.js';
import { fingerprintsOf } from '../keys/fingerprints.js';
import { passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';

const FINGERPRINT_TITLES = { spki: 'SPKI SHA-256', ssh: 'SSH fingerprint', jwk: 'JWK thumbprint' };

async function keyFacts(session: Session, key: Key) {
  const part = (['private', 'public'] as const).find((each) => key.has(each)) ?? 'parameters';
  const hasGroup = key.gettableParams().some((param) => param.key === 'group');
  return {
    type: key.type,
    part,
    bits: key.bits,
    securityBits: key.securityBits,
    group: hasGroup ? (key.getParams(['group']).group as string | undefined) : undefined,
    fingerprints: part === 'parameters' ? {} : await fingerprintsOf(session, key),
  };
}

/** A report has its formats and structures in lower case, and people know them as the decoders spell them. */
function respelt(libctx: LibCtx, report: DecodeReport): DecodeReport {
  const words = libctx.list(Decoder).flatMap(({ properties }) => properties.split(/[=,]/));
  const spell = (name: string | undefined): string | undefined =>
    words.find((word) => word.toLowerCase() === name) ?? name;
  const chain = report.chain.map((link) => ({ ...link, input: spell(link.input), structure: spell(link.structure) }));
  return { ...report, format: spell(report.format), structure: spell(report.structure), chain };
}

function describe(report: DecodeReport, key: Awaited<ReturnType<typeof keyFacts>> | undefined): string {
  const { encryption = 'none', ...others } = report.facts;
  const steps = report.chain.map(
    ({ name, input, structure, provider }) =>
      `${[input, structure].filter(Boolean).join('/')} to ${name} (${provider})`,
  );
  const rows: (readonly [string, unknown])[] = [
    ['Format', report.format],
    ['Structure', report.structure],
    [
      'Type',
      key
        ? `${key.type} ${key.part}${key.part === 'parameters' ? '' : ' key'}`
        : 'unknown until it is decrypted: add -passin',
    ],
    ['Size', key && `${key.bits} bits, ${key.securityBits} bits of security`],
    ['Group', key?.group],
    ['Encryption', encryption],
    ...Object.entries(others).map(([name, value]) => [name[0].toUpperCase() + name.slice(1), value] as const),
    ['Repairs', report.repairs.map(({ description }) => description).join('; ') || 'none'],
    ['Decoders', steps.join(', ')],
    ...Object.entries(FINGERPRINT_TITLES).map(([name, title]) => [title, key?.fingerprints[name]] as const),
  ];
  return lines(rows.map(([title, value]) => value !== undefined && printable(`${`${title}:`.padEnd(16)} ${value}`)));
}

/** It never prompts: without `-passin` it tells what can be seen from outside. */
export async function inspect(session: Session): Promise<void> {
  const { args, query } = session;
  const passphrase = args.has('passin') ? await passwordFrom(session, 'passin') : undefined;
  const ctx = session.own(DecoderCtx.forKey(await session.context(), { passphrase, query }));
  const key = await ctx.decodeAsync(await session.readAll(args.operands[0] ?? args.text('in'))).catch((error) => {
    if (!isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) throw error;
  });
  const report = respelt(await session.context(), ctx.report as DecodeReport);
  const facts = key ? await keyFacts(session, session.own(key)) : undefined;
  const { encryption = key ? undefined : 'unknown', ...others } = report.facts;
  const data = { ...report, ...facts, facts: others, encrypted: encryption !== undefined, encryption, locked: !key };
  await session.stdout.write(
    args.has('json')
      ? json(data)
      : describe({ ...report, facts: { ...others, encryption: encryption ?? 'none' } }, facts),
  );
}
