import { ProvenderError } from '@provender/core';
import { inOutFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { loadKey } from '../keys/load.js';
import { printKey, writeKey } from '../keys/write.js';
import type { Command } from './command.js';

export const pkeyparam: Command = {
  summary: 'Print or check parameters',
  flags: {
    ...inOutFlags,
    text: 'Print their numbers',
    noout: 'Do not write them encoded',
    check: 'Check that they are sound',
  },
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const key = await loadKey(invocation, { from: args.text('in'), part: 'parameters' });
  const output = invocation.output();
  if (args.has('check')) {
    if (!(await key.validateAsync({ selection: 'parameters' })))
      throw new ProvenderError('ERR_KEY_INVALID', 'Parameters are invalid');
    await output.write('Parameters are valid\n');
  }
  if (!args.has('noout')) await writeKey(invocation, output, key, { part: 'parameters' });
  if (args.has('text')) await printKey(invocation, output, key, 'parameters');
}
