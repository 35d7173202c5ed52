import { Cipher, Digest } from '@provender/core';
import { quote } from '@provender/core/provider';
import { usageError } from './io/failure.js';
import { Arguments } from './session/arguments.js';
import { Session } from './session/session.js';
import type { Surroundings } from './session/surroundings.js';
import { cipherCommands, digestCommands, lackingCommands } from './table/algorithm-commands.js';
import type { Command } from './table/command.js';
import { commands } from './table/commands.js';

/** A command, and the algorithm that its name stands for. */
export interface Found {
  readonly command: Command;
  readonly algorithm?: string;
}

export function findListed(name: string): Found | undefined {
  const general = digestCommands.includes(name) ? 'dgst' : cipherCommands.includes(name) ? 'enc' : undefined;
  const command = commands.get(general ?? name);
  return command && { command, algorithm: general && name };
}

/** Any digest or cipher of the loaded providers is a command too, and the flags say which those are. */
async function findOffered(
  name: string,
  words: readonly string[],
  surroundings: Surroundings,
): Promise<Found | undefined> {
  const isProviderFlag = (word = ''): boolean => /^--?(provider|provider-path|provparam)(=|$)/.test(word);
  const takesNext = (word = ''): boolean => isProviderFlag(word) && !word.includes('=');
  const relevant = words.filter((word, index) => isProviderFlag(word) || takesNext(words[index - 1]));
  const session = new Session(name, new Arguments(commands.get('list') as Command, relevant), surroundings);
  try {
    const libctx = await session.context();
    const general =
      libctx.offers(Digest, name).length > 0 ? 'dgst' : libctx.offers(Cipher, name).length > 0 ? 'enc' : '';
    const command = commands.get(general);
    return command && { command, algorithm: name };
  } finally {
    await session.close();
  }
}

export async function findCommand(name: string, words: readonly string[], surroundings: Surroundings): Promise<Found> {
  const advice = lackingCommands.get(name);
  if (advice) throw usageError(`OpenSSL's command ${quote(name)} is not supported: ${advice}.`);
  const found = findListed(name) ?? (await findOffered(name, words, surroundings));
  if (found) return found;
  throw usageError(`invalid command ${quote(name)}. "provender help" lists the commands.`);
}
