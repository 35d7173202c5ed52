import { ProvenderError } from '@provender/core';
import { readForConversion } from '../keys/filter.js';
import { printKey, writeKey } from '../keys/write.js';
import type { Session } from '../session/session.js';

export async function ec(session: Session): Promise<void> {
  const { args } = session;
  const held = args.has('pubin') ? 'public' : 'private';
  const { key, cipher, password } = await readForConversion(session, held === 'public', ['EC', 'SM2']);
  await session.stderr.write('read EC key\n');
  key.setParams({
    'point-format': args.text('conv_form'),
    encoding: args.text('param_enc'),
    'include-public': !args.has('no_public'),
  });
  const part = args.has('param_out') ? 'parameters' : args.has('pubout') ? 'public' : held;
  const output = session.output({
    isSecret: held === 'private' && (args.has('text') || (part === 'private' && !args.has('noout'))),
  });
  if (args.has('text')) await printKey(session, output, key, held);
  if (args.has('check')) {
    if (!(await key.validateAsync())) throw new ProvenderError('ERR_KEY_INVALID', 'EC Key Invalid!');
    await session.stderr.write('EC Key valid.\n');
  }
  if (args.has('noout')) return;
  await session.stderr.write('writing EC key\n');
  await writeKey(session, output, key, { part, traditional: part === 'private', cipher, password });
}
