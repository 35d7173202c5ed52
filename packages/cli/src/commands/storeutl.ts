import { basename, join } from 'node:path';
import { writePem } from '@provender/asn1';
import { isProvenderError, Store, type StoreEntry, type StoreOptions } from '@provender/core';
import type { Output } from '../io/output.js';
import { printable } from '../io/text.js';
import { isUri } from '../keys/load.js';
import { printKey, writeKey } from '../keys/write.js';
import { passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';

const TITLES = {
  private: 'Pkey',
  public: 'Public key',
  parameters: 'Parameters',
  certificate: 'Certificate',
  crl: 'CRL',
};
const KINDS = { keys: 'private', certs: 'certificate', crls: 'crl' } as const;
/** Links can make a folder contain itself. */
const DEEPEST = 16;
/** A loader that fails again and again may be failing at the same place. */
const MOST_FAILURES = 16;

async function writeEntry(
  session: Session,
  output: Output,
  entry: Exclude<StoreEntry, { kind: 'name' }>,
): Promise<void> {
  const { args } = session;
  if ('key' in entry) {
    session.own(entry.key);
    if (args.has('text')) await printKey(session, output, entry.key, entry.kind);
    if (!args.has('noout')) await writeKey(session, output, entry.key, { part: entry.kind });
  } else {
    if (args.has('text')) await session.warn('-text does not print certificates or CRLs.');
    if (!args.has('noout')) await output.write(writePem(entry.kind === 'crl' ? 'X509 CRL' : 'CERTIFICATE', entry.der));
  }
}

/** Lists one URI, goes on past what it cannot read, and gives the number of failures. */
async function listStore(
  session: Session,
  output: Output,
  uri: string,
  options: StoreOptions,
  depth: number,
): Promise<number> {
  const { args, stdout } = session;
  const isPath = !isUri(session, uri);
  const store = session.own(await Store.openAsync(await session.context(), isPath ? session.path(uri) : uri, options));
  const wanted = KINDS[args.last(...Object.keys(KINDS)) as keyof typeof KINDS];
  const indent = '  '.repeat(depth);
  let [count, failures] = [0, 0];
  while (failures < MOST_FAILURES) {
    try {
      const entry = await store.loadAsync();
      if (!entry) break;
      if (entry.kind === 'name') {
        const name = isPath ? join(uri, basename(entry.uri)) : entry.uri;
        await stdout.write(`${indent}${count++}: Name: ${printable(name)}\n`);
        if (entry.description) await stdout.write(`${indent}${printable(entry.description)}\n`);
        if (args.has('r') && depth < DEEPEST) failures += await listStore(session, output, name, options, depth + 1);
      } else if (
        (wanted ?? entry.kind) === entry.kind &&
        (args.text('alias') ?? entry.description) === entry.description
      ) {
        await stdout.write(`${indent}${count++}: ${TITLES[entry.kind]}\n`);
        await writeEntry(session, output, entry);
      }
    } catch (error) {
      // A PIN that was refused is never tried again.
      if (!isProvenderError(error) || !/^ERR_(FORMAT|KEY)_/.test(error.code)) throw error;
      if (depth > 0 && error.code === 'ERR_FORMAT_UNKNOWN') continue;
      await session.report(error);
      failures++;
    }
  }
  store.dispose();
  await stdout.write(`${indent}Total found: ${count}\n`);
  return failures;
}

export async function storeutl(session: Session): Promise<number> {
  const { args, query } = session;
  const only = args.last(...Object.keys(KINDS)) as keyof typeof KINDS | undefined;
  args.forbid(
    Object.keys(KINDS).filter((flag) => flag !== only),
    `cannot be used with -${only}`,
  );
  const options = { passphrase: await passwordFrom(session, 'passin'), query, depth: 0 };
  const output = session.output({ isSecret: only === undefined || only === 'keys' });
  return (await listStore(session, output, args.operands[0], options, 0)) > 0 ? 1 : 0;
}
