import { ProvenderError } from '@provender/core';
import { conversionFlags, curveFormFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { readForConversion } from '../keys/convert.js';
import { printKey, writeKey } from '../keys/write.js';
import type { Command } from './command.js';

export const ec: Command = {
  summary: 'Convert, print or check an EC key',
  anyFlag: 'cipher',
  flags: {
    ...conversionFlags,
    ...curveFormFlags,
    param_out: 'Write only the curve',
    no_public: 'Leave the public key out of the private key',
  },
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const held = args.has('pubin') ? 'public' : 'private';
  const { key, cipher, password } = await readForConversion(invocation, held === 'public', ['EC', 'SM2']);
  await invocation.stderr.write('read EC key\n');
  key.setParams({
    'point-format': args.text('conv_form'),
    encoding: args.text('param_enc'),
    'include-public': !args.has('no_public'),
  });
  const part = args.has('param_out') ? 'parameters' : args.has('pubout') ? 'public' : held;
  const output = invocation.output({
    isSecret: held === 'private' && (args.has('text') || (part === 'private' && !args.has('noout'))),
  });
  if (args.has('text')) await printKey(invocation, output, key, held);
  if (args.has('check')) {
    if (!(await key.validateAsync())) throw new ProvenderError('ERR_KEY_INVALID', 'EC Key Invalid!');
    await invocation.stderr.write('EC Key valid.\n');
  }
  if (args.has('noout')) return;
  await invocation.stderr.write('writing EC key\n');
  await writeKey(invocation, output, key, { part, traditional: part === 'private', cipher, password });
}
