import type { Session } from '../session/session.js';

/**
 * Flags, each as `'name VALUE': 'help'`. `FILE` and `DIR` complete as paths, `N` is a whole number, `A|B` is a
 * choice in any letter case, and `FORMAT` is any key format. A flag with no value is a switch.
 */
export type FlagTable = Readonly<Record<string, string>>;

/** Gives the exit status, by default 0. */
export type CommandFunction = (session: Session) => Promise<number | undefined> | Promise<void>;

/** One row of the table from which parsing, help and completion all come. */
export interface Command {
  readonly summary: string;
  readonly flags: FlagTable;
  /** Flags of OpenSSL's command that this one refuses, and why. */
  readonly lacks?: Readonly<Record<string, string>>;
  /** As in a synopsis: `NAME`, `[NAME]` or `[FILE...]`. */
  readonly operands?: string;
  /** Flags may follow operands, as they may not in OpenSSL's commands. */
  readonly hasLateFlags?: boolean;
  /** The kind of algorithm that any other flag names. */
  readonly anyFlag?: 'digest' | 'cipher';
  load(): Promise<CommandFunction>;
}

/** A declared flag. */
export interface Flag {
  readonly name: string;
  readonly value: string | undefined;
  readonly choices: readonly string[] | undefined;
  readonly help: string;
}

export const providerFlags: FlagTable = {
  'provider NAME': 'Load a provider in place of the standard ones; may be repeated',
  'provider-path DIR': 'Look for providers here first',
  'provparam [NAME:]KEY=VALUE': 'Give a setting to the providers that -provider loads, or to one of them',
  'propquery QUERY': 'The property query for every fetch',
};

export const inOut: FlagTable = {
  'in FILE': 'Read this file, not standard input',
  'out FILE': 'Write this file, not standard output',
};

const NO_ENGINES = 'there are no engines; use -provider';
const NO_SEED_FILES = 'the generator is seeded by the operating system';

/** What is refused in every command. */
export const alwaysLacking: Readonly<Record<string, string>> = {
  engine: NO_ENGINES,
  engine_impl: NO_ENGINES,
  rand: NO_SEED_FILES,
  writerand: NO_SEED_FILES,
};

const KEY_FORMATS = ['PEM', 'DER', 'JWK', 'OpenSSH', 'MSBLOB', 'PVK'];

export function flagsOf(command: Pick<Command, 'flags'>): Flag[] {
  return Object.entries({ help: 'Show this summary', ...command.flags, ...providerFlags }).map(([key, help]) => {
    const [name, value] = key.split(' ');
    return {
      name,
      value,
      choices: value === 'FORMAT' ? KEY_FORMATS : value?.includes('|') ? value.split('|') : undefined,
      help,
    };
  });
}
