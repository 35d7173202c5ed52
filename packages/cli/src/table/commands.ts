import type { Command } from './command.js';
import { dataCommands } from './data.js';
import { keyCommands } from './keys.js';
import { toolCommands } from './tools.js';

/** Every command by name. A command's code is imported when it runs. */
export const commands: ReadonlyMap<string, Command> = new Map(
  Object.entries({ ...dataCommands, ...keyCommands, ...toolCommands }).sort(([a], [b]) => (a < b ? -1 : 1)),
);
