import { randomBytes } from '@provender/core';
import { Base64Writer } from '../io/base64.js';
import { usageError } from '../io/failure.js';
import { hex } from '../io/text.js';
import { parseCount } from '../session/arguments.js';
import type { Session } from '../session/session.js';

const PIECE = 65_536;

function lengthOf(text: string): number {
  if (text === 'max') return Number.POSITIVE_INFINITY;
  const power = 'KMGT'.indexOf(text.slice(-1)) + 1;
  const length = parseCount(power > 0 ? text.slice(0, -1) : text, 'the number of bytes') * 1024 ** power;
  if (length === 0) throw usageError('the number of bytes must be at least 1.');
  return length;
}

export async function rand(session: Session): Promise<void> {
  const length = lengthOf(session.args.operands[0]);
  const format = session.args.last('hex', 'base64');
  const libctx = await session.context();
  const output = session.output();
  const encoder = format === 'base64' ? new Base64Writer(output) : undefined;
  for (let left = length; left > 0; left -= PIECE) {
    const bytes = randomBytes(libctx, Math.min(left, PIECE));
    await (encoder ? encoder.write(bytes) : output.write(format === 'hex' ? hex(bytes) : bytes));
    bytes.fill(0);
    // Nothing else here waits, and a signal's handler runs only between turns of the event loop.
    if (left > PIECE) await new Promise(setImmediate);
  }
  await (encoder ? encoder.end() : output.write(format === 'hex' ? '\n' : ''));
}
