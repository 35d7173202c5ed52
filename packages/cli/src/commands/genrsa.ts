import { Key } from '@provender/core';
import { cipherFlag, warnIfUnused, writeKey } from '../keys/write.js';
import { parseCount } from '../session/arguments.js';
import { passwordFrom } from '../session/passwords.js';
import type { Session } from '../session/session.js';

export async function genrsa(session: Session): Promise<void> {
  const { args } = session;
  const bits = parseCount(args.operands[0] ?? '2048', 'the number of bits');
  const cipher = await cipherFlag(session);
  const password = await passwordFrom(session, 'passout');
  await warnIfUnused(session, 'passout', cipher);
  const params = { bits, primes: args.number('primes'), e: args.last('3', 'F4', 'f4') === '3' ? 3n : undefined };
  if (args.last('quiet', 'verbose') === 'verbose') await session.stderr.write(`Generating RSA key with ${bits} bits\n`);
  const key = session.own(await Key.generateAsync(await session.context(), 'RSA', params, session.query));
  const form = { part: 'private', traditional: args.has('traditional'), cipher, password } as const;
  await writeKey(session, session.output({ isSecret: true }), key, form);
}
