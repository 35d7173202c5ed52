import { Kdf } from '@provender/core';
import { usageError } from '../io/failure.js';
import { hex } from '../io/text.js';
import { algorithmParams } from '../session/options.js';
import type { Session } from '../session/session.js';

export async function kdf(session: Session): Promise<void> {
  const { args } = session;
  const method = await session.fetch(Kdf, args.operands[0]);
  const length = args.number('keylen');
  if (!length) throw usageError('give the number of bytes to derive with -keylen.');
  const params = algorithmParams(session, method, args.all('kdfopt'), ['cipher', 'digest', 'mac']);
  const key = session.secret(await method.deriveAsync(length, params));
  await session.output({ isSecret: true }).write(args.has('binary') ? key : `${hex(key, ':').toUpperCase()}\n\n`);
}
