import { Kdf } from '@provender/core';
import type { Invocation } from '../invocation/invocation.js';
import { algorithmParams } from '../invocation/params.js';
import { usageError } from '../io/failure.js';
import { hex } from '../io/text.js';
import type { Command } from './command.js';

export const kdf: Command = {
  summary: 'Derive a key',
  operands: 'NAME',
  flags: {
    'keylen N': 'Bytes to derive',
    'kdfopt KEY:VALUE': 'A param, such as hexsalt:00ff; may be repeated',
    'digest NAME': 'The digest that it builds on',
    'cipher NAME': 'The cipher that it builds on',
    'mac NAME': 'The MAC that it builds on',
    'out FILE': 'Write this file, not standard output',
    binary: 'Write bytes, not hex',
  },
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const method = await invocation.fetch(Kdf, args.operands[0]);
  const length = args.number('keylen');
  if (!length) throw usageError('give the number of bytes to derive with -keylen.');
  const params = algorithmParams(invocation, method, args.all('kdfopt'), ['cipher', 'digest', 'mac']);
  const key = invocation.secret(await method.deriveAsync(length, params));
  await invocation.output({ isSecret: true }).write(args.has('binary') ? key : `${hex(key, ':').toUpperCase()}\n\n`);
}
