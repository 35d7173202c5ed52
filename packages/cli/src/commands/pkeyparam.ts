import { ProvenderError } from '@provender/core';
import { loadKey } from '../keys/load.js';
import { printKey, writeKey } from '../keys/write.js';
import type { Session } from '../session/session.js';

export async function pkeyparam(session: Session): Promise<void> {
  const { args } = session;
  const key = await loadKey(session, { from: args.text('in'), part: 'parameters' });
  const output = session.output();
  if (args.has('check')) {
    if (!(await key.validateAsync({ selection: 'parameters' })))
      throw new ProvenderError('ERR_KEY_INVALID', 'Parameters are invalid');
    await output.write('Parameters are valid\n');
  }
  if (!args.has('noout')) await writeKey(session, output, key, { part: 'parameters' });
  if (args.has('text')) await printKey(session, output, key, 'parameters');
}
