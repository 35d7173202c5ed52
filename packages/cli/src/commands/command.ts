import type { Syntax } from '../flags/syntax.js';
import type { Invocation } from '../invocation/invocation.js';

/** A command: its flags and its code. */
export interface Command extends Syntax {
  /** Resolves to the exit status, by default 0. */
  run(invocation: Invocation, catalog: Catalog): Promise<number | undefined> | Promise<void>;
}

/** A command, and the digest or cipher that was named in its place, as `sha256` is for `dgst`. */
export interface NamedCommand {
  readonly command: Command;
  readonly algorithm?: string;
}

/** All the commands. Those that describe the others, such as `help`, are passed this, and so need not import it. */
export interface Catalog {
  /** In alphabetical order, without the digests and ciphers that stand for `dgst` and `enc`. */
  readonly names: readonly string[];
  /** Imports one command. Resolves to `undefined` if the name is not listed. */
  find(name: string): Promise<NamedCommand | undefined>;
  /** Imports every command in `names`. */
  all(): Promise<[name: string, command: Command][]>;
}
