import type { Key } from '@provender/core';
import { type Password, passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';
import { loadKey } from './load.js';
import { cipherFlag, warnIfUnused } from './write.js';

/** What `pkey`, `rsa` and `ec` start from: the key of `-in`, and how to encrypt it again. */
export async function readForConversion(
  session: Session,
  isPublic: boolean,
  types?: readonly string[],
): Promise<{ key: Key; cipher: string | undefined; password: Password }> {
  const { args } = session;
  const cipher = await cipherFlag(session);
  const passin = await passwordFrom(session, 'passin');
  const password = await passwordFrom(session, 'passout');
  if (args.text('outform') !== 'PVK') await warnIfUnused(session, 'passout', cipher);
  const request = { from: args.text('in'), format: args.text('inform'), password: passin, types };
  return { key: await loadKey(session, { ...request, part: isPublic ? 'public' : 'private' }), cipher, password };
}
