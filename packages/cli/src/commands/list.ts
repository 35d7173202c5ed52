import { Cipher, Digest, type Method, type Provider } from '@provender/core';
import { quote } from '@provender/core/provider';
import { findListed } from '../find-command.js';
import { usageError } from '../io/failure.js';
import { columns, json, lines, printable } from '../io/text.js';
import {
  algorithmLines,
  algorithmsOf,
  describeParams,
  type Kind,
  operations,
  paramGroups,
  paramLines,
} from '../listing/algorithms.js';
import type { Session } from '../session/session.js';
import { cipherCommands, digestCommands } from '../table/algorithm-commands.js';
import { flagsOf } from '../table/command.js';
import { commands } from '../table/commands.js';

/** What one flag lists, for people and for `-json`. */
interface Section {
  readonly text: string;
  readonly data: unknown;
}

type Lister = (session: Session) => Section | Promise<Section>;

const DISABLED = ['EC2M', 'ENGINE', 'ZLIB'];

function methodData(method: Method, isVerbose: boolean): object {
  const { name, names, properties, description } = method;
  const groups = isVerbose ? Object.entries(paramGroups(method)) : undefined;
  const params = groups && Object.fromEntries(groups.map(([heading, group]) => [heading, describeParams(group)]));
  return { name, names, provider: method.provider.name, properties, description, params };
}

async function algorithms(session: Session, flag: string, title?: string): Promise<Section> {
  const { kind, heading = title } = operations.find((operation) => operation.flag === flag) as (typeof operations)[0];
  const methods = await algorithmsOf(session, kind);
  const isVerbose = session.args.has('verbose');
  return {
    text: lines([heading, ...methods.flatMap((method) => algorithmLines(method, isVerbose))]),
    data: methods.map((method) => methodData(method, isVerbose)),
  };
}

function grouped(titles: Record<string, string>): Lister {
  return async (session) => {
    const parts = await Promise.all(
      Object.entries(titles).map(([flag, title]) => algorithms(session, flag, ` ${title}:`)),
    );
    return { text: `Provided:\n${parts.map(({ text }) => text).join('')}`, data: parts.flatMap(({ data }) => data) };
  };
}

function providerFacts(provider: Provider) {
  const { name, version, buildinfo, status = 1 } = provider.getParams();
  const text = (value: unknown): string | undefined => (value === undefined ? value : String(value));
  return {
    id: provider.name,
    name: text(name),
    version: text(version),
    status: Number(status) ? 'active' : 'inactive',
    buildinfo: text(buildinfo),
  };
}

async function providers(session: Session): Promise<Section> {
  const loaded = (await session.context()).providers().sort((a, b) => (a.name < b.name ? -1 : 1));
  const data = loaded.map(providerFacts);
  const isVerbose = session.args.has('verbose');
  const rows = data.flatMap(({ id, name, version, status, buildinfo }, index) => [
    `  ${printable(id)}`,
    name && `    name: ${printable(name)}`,
    version && `    version: ${printable(version)}`,
    `    status: ${status}`,
    isVerbose && buildinfo && `    build info: ${printable(buildinfo)}`,
    ...(isVerbose ? paramLines('gettable provider parameters', loaded[index].gettableParams()) : []),
  ]);
  return { text: lines(['Providers:', ...rows]), data };
}

function words({ args }: Session, names: readonly string[]): Section {
  return { text: args.has('1') ? lines(names) : `${columns(names, 18, 4)}\n`, data: names };
}

function available<Functions>(kind: Kind<Functions>, names: readonly string[]): Lister {
  return async (session) => {
    const libctx = await session.context();
    return words(
      session,
      names.filter((name) => libctx.candidates(kind, name, session.query).length > 0),
    );
  };
}

function options({ args }: Session): Section {
  const name = args.text('options') as string;
  const found = findListed(name);
  if (!found) throw usageError(`there is no command ${quote(name)}.`);
  const flags = flagsOf(found.command);
  const letters = new Map([
    [undefined, '-'],
    ['N', 'p'],
    ['FILE', '<'],
    ['DIR', '/'],
  ]);
  const rows = flags.map(({ name, value }) => `${name} ${name === 'out' ? '>' : (letters.get(value) ?? 's')}`);
  return { text: lines([...rows, '- -']), data: flags };
}

const listers = (): [string, Lister][] => [
  ['commands', (session) => words(session, [...commands.keys()])],
  ['standard-commands', (session) => words(session, [...commands.keys()])],
  ['digest-commands', available(Digest, digestCommands)],
  ['cipher-commands', available(Cipher, cipherCommands)],
  ...operations.map(({ flag }): [string, Lister] => [flag, (session) => algorithms(session, flag)]),
  ['public-key-algorithms', grouped({ 'key-managers': 'Key Managers' })],
  [
    'public-key-methods',
    grouped({
      'asymcipher-algorithms': 'Encryption',
      'key-exchange-algorithms': 'Key Exchange',
      'signature-algorithms': 'Signatures',
      'kem-algorithms': 'Key encapsulation',
    }),
  ],
  ['providers', providers],
  ['disabled', () => ({ text: lines(['Disabled algorithms:', ...DISABLED]), data: DISABLED })],
  ['options', options],
];

export async function list(session: Session): Promise<void> {
  const { args } = session;
  const isImplied = (flag: string): boolean =>
    args.has('all-algorithms') && operations.some((each) => each.flag === flag);
  const wanted = listers().filter(([flag]) => args.has(flag) || isImplied(flag));
  if (wanted.length === 0) throw usageError('say what to list, such as -providers. Use -help for a summary.');
  await session.checkProviders();
  const sections: [string, Section][] = [];
  for (const [flag, lister] of wanted) sections.push([flag, await lister(session)]);
  await session.stdout.write(
    args.has('json')
      ? json(Object.fromEntries(sections.map(([flag, { data }]) => [flag, data])))
      : sections.map(([flag, { text }]) => (isImplied(flag) ? `${flag}:\n${text}\n` : text)).join(''),
  );
}
