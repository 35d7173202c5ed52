import { ProvenderError } from '@provender/core';
import { usageError } from '../io/failure.js';
import { readForConversion } from '../keys/filter.js';
import { hasOwnStructure, printKey, writeKey } from '../keys/write.js';
import type { Session } from '../session/session.js';

export async function pkey(session: Session): Promise<void> {
  const { args } = session;
  const isDer = args.text('outform') === 'DER';
  const part = args.has('pubin', 'pubout') ? 'public' : 'private';
  const textPart = args.has('text_pub') ? 'public' : part;
  const hasText = args.has('text', 'text_pub');
  if (isDer && !args.has('noout')) args.forbid(['text', 'text_pub'], 'cannot be combined with DER output');
  const { key, cipher, password } = await readForConversion(session, args.has('pubin'));
  if (isDer && cipher) throw usageError('a cipher is not supported for DER output. Use pkcs8 -topk8.');
  if (!key.is('EC')) args.forbid(['ec_conv_form', 'ec_param_enc'], `is only for EC keys, and this one is ${key.type}`);
  else if (args.has('ec_conv_form', 'ec_param_enc')) {
    key.setParams({ 'point-format': args.text('ec_conv_form'), encoding: args.text('ec_param_enc') });
  }
  const isSecret = (part === 'private' && !args.has('noout')) || (hasText && textPart === 'private');
  const output = session.output({ isSecret });
  if (args.has('check', 'pubcheck')) {
    const selection = args.has('check') && !args.has('pubin') ? 'private' : 'public';
    if (!(await key.validateAsync({ selection }))) throw new ProvenderError('ERR_KEY_INVALID', 'Key is invalid');
    await output.write('Key is valid\n');
  }
  if (!args.has('noout')) {
    const traditional = part === 'private' && (isDer || args.has('traditional')) && hasOwnStructure(key, session.query);
    if (part === 'private' && !isDer && !traditional) args.forbid(['traditional'], `has no form for ${key.type} keys`);
    await writeKey(session, output, key, { part, traditional, cipher, password });
  }
  if (hasText) await printKey(session, output, key, textPart);
}
