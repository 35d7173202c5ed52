import { catalog } from './commands/catalog.js';
import { findCommand } from './find-command.js';
import { Arguments } from './flags/arguments.js';
import { Invocation } from './invocation/invocation.js';
import { describeFailure, isClosedPipe } from './io/failure.js';
import type { ProcessIo } from './io/process-io.js';

/** The status that a shell reports for a program that SIGPIPE ended, which is how OpenSSL ends on a closed pipe. */
const CLOSED_PIPE_STATUS = 141;

async function start(words: readonly string[], io: ProcessIo, name: string): Promise<number> {
  const { command, algorithm } = await findCommand(name, words, io);
  const args = new Arguments(command, words);
  args.algorithm ??= algorithm;
  const invocation = new Invocation(name, args, io);
  try {
    if (args.has('help')) {
      await invocation.stderr.write((await import('./flags/help.js')).commandHelp(name, command));
      return 0;
    }
    for (const { name: flag, value } of args.texts()) await invocation.checkEncoding(value, flag);
    const status = (await command.run(invocation, catalog)) ?? 0;
    if (status === 0) await invocation.files.commit();
    return status;
  } catch (error) {
    if (isClosedPipe(error)) return CLOSED_PIPE_STATUS;
    await invocation.report(error);
    return 1;
  } finally {
    await invocation.close();
  }
}

/** Runs a command line, and resolves to its exit status. */
export async function main([first = 'help', ...words]: readonly string[], io: ProcessIo): Promise<number> {
  const name = /^--?h(elp)?$/.test(first) ? 'help' : /^--?v(ersion)?$/.test(first) ? 'version' : first;
  try {
    return await start(words, io, name);
  } catch (error) {
    const prefix = /^[\w-]+$/.test(name) ? `provender ${name}` : 'provender';
    await Promise.resolve(io.stderr.write(Buffer.from(`${prefix}: ${describeFailure(error)}\n`))).catch(() => {});
    return 1;
  }
}
