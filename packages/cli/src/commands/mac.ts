import { Mac } from '@provender/core';
import { inOutFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import { algorithmParams } from '../invocation/params.js';
import { withProgress } from '../io/progress.js';
import { hex } from '../io/text.js';
import type { Command } from './command.js';

export const mac: Command = {
  summary: 'Compute a MAC',
  operands: 'NAME',
  flags: {
    ...inOutFlags,
    'macopt KEY:VALUE': 'A param, such as hexkey:00ff; may be repeated',
    'digest NAME': 'The digest, for HMAC',
    'cipher NAME': 'The cipher, for CMAC and GMAC',
    binary: 'Write bytes, not hex',
  },
  run,
};

async function run(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const method = await invocation.fetch(Mac, args.operands[0]);
  const ctx = invocation.own(
    method.newCtx(undefined, algorithmParams(invocation, method, args.all('macopt'), ['cipher', 'digest'])),
  );
  for await (const chunk of withProgress(invocation.input(args.text('in')), invocation.io.stderr))
    await ctx.updateAsync(chunk);
  const tag = await ctx.finalAsync();
  await invocation.output().write(args.has('binary') ? tag : `${hex(tag).toUpperCase()}\n`);
}
