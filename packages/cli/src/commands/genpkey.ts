import { Key, KeyManager, paramsFromText } from '@provender/core';
import { usageError } from '../io/failure.js';
import { loadKey } from '../keys/load.js';
import { cipherFlag, hasOwnStructure, printKey, warnIfUnused, writeKey } from '../keys/write.js';
import { passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';

const NUMBERED_GROUPS = new Map([
  ['dh_rfc5114:1', 'group:dh_1024_160'],
  ['dh_rfc5114:2', 'group:dh_2048_224'],
  ['dh_rfc5114:3', 'group:dh_2048_256'],
]);

async function generate(session: Session): Promise<Key> {
  const { args, query } = session;
  const from = args.text('paramfile');
  if (from !== undefined) args.forbid(['algorithm', 'genparam'], 'cannot be used with -paramfile');
  const template = from === undefined ? undefined : await loadKey(session, { from, part: 'parameters' });
  const type = template?.type ?? args.text('algorithm');
  if (type === undefined) throw usageError('give -algorithm or -paramfile. Use -help for a summary.');
  const manager = await session.fetch(KeyManager, type);
  const given = paramsFromText(
    manager.generationParams(),
    args.all('pkeyopt').map((option) => NUMBERED_GROUPS.get(option) ?? option),
    `generating ${manager.name} keys`,
  );
  const params = given.filter((param) => param === given.findLast(({ key }) => key === param.key));
  if (args.last('quiet', 'verbose') === 'verbose') {
    await session.stderr.write(`Generating ${manager.name} ${args.has('genparam') ? 'parameters' : 'key'}\n`);
  }
  if (template) return template.generateAsync(params);
  const libctx = await session.context();
  return args.has('genparam')
    ? Key.generateParametersAsync(libctx, type, params, query)
    : Key.generateAsync(libctx, type, params, query);
}

export async function genpkey(session: Session): Promise<void> {
  const { args } = session;
  const part = args.has('genparam') ? 'parameters' : 'private';
  const cipher = await cipherFlag(session);
  if (part === 'parameters' && cipher) throw usageError('parameters are not encrypted: leave the cipher out.');
  if (part === 'parameters') args.forbid(['outpubkey'], 'cannot be used with -genparam');
  const password = await passwordFrom(session, 'pass');
  await warnIfUnused(session, 'pass', cipher);
  const key = session.own(await generate(session));
  const output = session.output({ isSecret: part === 'private' });
  const traditional = args.text('outform') === 'DER' && !cipher && hasOwnStructure(key, session.query);
  await writeKey(session, output, key, { part, traditional, cipher, password });
  if (args.has('text')) await printKey(session, output, key, part);
  if (args.has('outpubkey')) await writeKey(session, session.output({ flag: 'outpubkey' }), key, { part: 'public' });
}
