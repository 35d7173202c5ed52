import { findCommand } from './find-command.js';
import { describeFailure, isClosedPipe } from './io/failure.js';
import { Arguments } from './session/arguments.js';
import { Session } from './session/session.js';
import type { Surroundings } from './session/surroundings.js';

/** What a shell reports of a program that SIGPIPE ended, as it does OpenSSL. */
const CLOSED_PIPE_STATUS = 141;

async function start(words: readonly string[], surroundings: Surroundings, name: string): Promise<number> {
  const { command, algorithm } = await findCommand(name, words, surroundings);
  const args = new Arguments(command, words);
  args.algorithm ??= algorithm;
  const session = new Session(name, args, surroundings);
  try {
    if (args.has('help')) {
      await session.stderr.write((await import('./table/help.js')).commandHelp(name, command));
      return 0;
    }
    const status = (await (await command.load())(session)) ?? 0;
    if (status === 0) await session.commit();
    return status;
  } catch (error) {
    if (isClosedPipe(error)) return CLOSED_PIPE_STATUS;
    await session.report(error);
    return 1;
  } finally {
    await session.close();
  }
}

/** Runs a command line, and gives its exit status. */
export async function main([first = 'help', ...words]: readonly string[], surroundings: Surroundings): Promise<number> {
  const name = /^--?h(elp)?$/.test(first) ? 'help' : /^--?v(ersion)?$/.test(first) ? 'version' : first;
  try {
    return await start(words, surroundings, name);
  } catch (error) {
    const prefix = /^[\w-]+$/.test(name) ? `provender ${name}` : 'provender';
    await Promise.resolve(surroundings.stderr.write(Buffer.from(`${prefix}: ${describeFailure(error)}\n`))).catch(
      () => {},
    );
    return 1;
  }
}
