import { ProvenderError } from '@provender/core';
import { CURVE_ENCODINGS, conversionFlags, POINT_FORMS } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { usageError } from '../io/failure.js';
import { readForConversion } from '../keys/convert.js';
import { hasOwnStructure, printKey, writeKey } from '../keys/write.js';
import type { Command } from './command.js';

export const pkey: Command = {
  summary: 'Convert, print or check a key',
  anyFlag: 'cipher',
  flags: {
    ...conversionFlags,
    pubcheck: 'Check that the public key is sound',
    text_pub: 'Print only the public numbers',
    traditional: "Write the key type's own structure, not PKCS#8",
    [`ec_conv_form ${POINT_FORMS}`]: 'How to write an EC point',
    [`ec_param_enc ${CURVE_ENCODINGS}`]: 'How to write an EC curve',
  },
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const isDer = args.text('outform') === 'DER';
  const part = args.has('pubin', 'pubout') ? 'public' : 'private';
  const textPart = args.has('text_pub') ? 'public' : part;
  const hasText = args.has('text', 'text_pub');
  if (isDer && !args.has('noout')) args.forbid(['text', 'text_pub'], 'cannot be combined with DER output');
  const { key, cipher, password } = await readForConversion(invocation, args.has('pubin'));
  if (isDer && cipher) throw usageError('a cipher is not supported for DER output. Use pkcs8 -topk8.');
  if (!key.is('EC')) args.forbid(['ec_conv_form', 'ec_param_enc'], `is only for EC keys, and this one is ${key.type}`);
  else if (args.has('ec_conv_form', 'ec_param_enc')) {
    key.setParams({ 'point-format': args.text('ec_conv_form'), encoding: args.text('ec_param_enc') });
  }
  const isSecret = (part === 'private' && !args.has('noout')) || (hasText && textPart === 'private');
  const output = invocation.output({ isSecret });
  if (args.has('check', 'pubcheck')) {
    const selection = args.has('check') && !args.has('pubin') ? 'private' : 'public';
    if (!(await key.validateAsync({ selection }))) throw new ProvenderError('ERR_KEY_INVALID', 'Key is invalid');
    await output.write('Key is valid\n');
  }
  if (!args.has('noout')) {
    const traditional =
      part === 'private' && (isDer || args.has('traditional')) && hasOwnStructure(key, invocation.query);
    if (part === 'private' && !isDer && !traditional) args.forbid(['traditional'], `has no form for ${key.type} keys`);
    await writeKey(invocation, output, key, { part, traditional, cipher, password });
  }
  if (hasText) await printKey(invocation, output, key, textPart);
}
