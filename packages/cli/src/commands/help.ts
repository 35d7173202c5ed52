import { quote } from '@provender/core/provider';
import { commandHelp, twoColumns, wrapped } from '../flags/help.js';
import type { Invocation } from '../invocation/invocation.js';
import { usageError } from '../io/failure.js';
import { lines } from '../io/text.js';
import type { Catalog, Command } from './command.js';

export const help: Command = {
  summary: 'List the commands, or show the flags of one',
  operands: '[COMMAND]',
  flags: {},
  run,
};

/** As in OpenSSL, help goes to standard error. */
async function run({ args, stderr }: Invocation, catalog: Catalog): Promise<void> {
  const [name] = args.operands;
  if (name !== undefined) {
    const found = await catalog.find(name);
    if (!found) throw usageError(`there is no command ${quote(name)}. "provender help" lists them.`);
    return stderr.write(commandHelp(name, found.command));
  }
  await stderr.write(
    lines([
      'Usage: provender COMMAND [options]',
      '',
      ...twoColumns((await catalog.all()).map(([each, { summary }]) => [each, summary])),
      '',
      wrapped('The name of a digest or a cipher, such as sha256 or aes-256-cbc, stands for dgst or enc with it.'),
      '"provender COMMAND -help" shows the flags of a command.',
    ]),
  );
}
