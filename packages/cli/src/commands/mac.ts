import { Mac } from '@provender/core';
import { withProgress } from '../io/progress.js';
import { hex } from '../io/text.js';
import { algorithmParams } from '../session/options.js';
import type { Session } from '../session/session.js';

export async function mac(session: Session): Promise<void> {
  const { args } = session;
  const method = await session.fetch(Mac, args.operands[0]);
  const ctx = session.own(
    method.newCtx(undefined, algorithmParams(session, method, args.all('macopt'), ['cipher', 'digest'])),
  );
  for await (const chunk of withProgress(session.input(args.text('in')), session.surroundings.stderr))
    await ctx.updateAsync(chunk);
  const tag = await ctx.finalAsync();
  await session.output().write(args.has('binary') ? tag : `${hex(tag).toUpperCase()}\n`);
}
