import { quote } from '@provender/core/provider';
import { findListed } from '../find-command.js';
import { usageError } from '../io/failure.js';
import { lines } from '../io/text.js';
import type { Session } from '../session/session.js';
import { commands } from '../table/commands.js';
import { commandHelp, twoColumns } from '../table/help.js';

/** As in OpenSSL, help goes to standard error. */
export async function help({ args, stderr }: Session): Promise<void> {
  const [name] = args.operands;
  if (name !== undefined) {
    const found = findListed(name);
    if (!found) throw usageError(`there is no command ${quote(name)}. "provender help" lists them.`);
    return stderr.write(commandHelp(name, found.command));
  }
  await stderr.write(
    lines([
      'Usage: provender COMMAND [options]',
      '',
      ...twoColumns([...commands].map(([each, { summary }]) => [each, summary])),
      '',
      'The name of a digest or a cipher, such as sha256 or aes-256-cbc, stands for dgst or enc with it.',
      '"provender COMMAND -help" shows the flags of a command.',
    ]),
  );
}
