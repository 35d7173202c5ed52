import { Cipher, Digest } from '@provender/core';
import { nearest, quote } from '@provender/core/provider';
import { catalog } from './commands/catalog.js';
import type { NamedCommand } from './commands/command.js';
import { cipherCommands, digestCommands, unsupportedCommands } from './commands/other-names.js';
import { Arguments } from './flags/arguments.js';
import { Invocation } from './invocation/invocation.js';
import { usageError } from './io/failure.js';
import type { ProcessIo } from './io/process-io.js';

/** Any digest or cipher of the loaded providers is a command too. Only the provider flags are read to find out. */
async function findAlgorithm(name: string, words: readonly string[], io: ProcessIo): Promise<NamedCommand | undefined> {
  const isProviderFlag = (word = ''): boolean => /^--?(provider|provider-path|provparam)(=|$)/.test(word);
  const takesNext = (word = ''): boolean => isProviderFlag(word) && !word.includes('=');
  const relevant = words.filter((word, index) => isProviderFlag(word) || takesNext(words[index - 1]));
  // The command that is found loads the same providers, and would repeat their warnings.
  const warnings: Uint8Array[] = [];
  const stderr = { write: (bytes: Uint8Array) => void warnings.push(Buffer.from(bytes)), isTerminal: () => false };
  const invocation = new Invocation(name, new Arguments({ summary: '', flags: {} }, relevant), { ...io, stderr });
  let found: NamedCommand | undefined;
  try {
    const libctx = await invocation.context();
    const general =
      libctx.offers(Digest, name).length > 0 ? 'dgst' : libctx.offers(Cipher, name).length > 0 ? 'enc' : '';
    found = await catalog.find(general);
    return found && { ...found, algorithm: name };
  } finally {
    await invocation.close();
    if (!found && warnings.length > 0) await io.stderr.write(Buffer.concat(warnings));
  }
}

/** Returns the command that the first word of a command line names, or throws a usage error. */
export async function findCommand(name: string, words: readonly string[], io: ProcessIo): Promise<NamedCommand> {
  const advice = unsupportedCommands.get(name);
  if (advice) throw usageError(`OpenSSL's command ${quote(name)} is not supported: ${advice}.`);
  const found = (await catalog.find(name)) ?? (await findAlgorithm(name, words, io));
  if (found) return found;
  const meant = nearest(name, [...catalog.names, ...digestCommands, ...cipherCommands]);
  const suggestion = meant ? ` Did you mean ${quote(meant)}?` : '';
  throw usageError(`invalid command ${quote(name)}.${suggestion} "provender help" lists the commands.`);
}
