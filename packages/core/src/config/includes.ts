import { host } from '#host';
import { wipe } from '../bytes/bytes.js';
import { isProvenderError } from '../errors/error.js';
import { checkLimit, type Limits } from '../errors/limits.js';
import { decodeText } from './lines.js';

/** What an `.include` names: a file's text, or the paths of a folder's config files. */
export type Included = { readonly size: number } & ({ readonly text: string } | { readonly paths: readonly string[] });

/** Whether a path is absolute by the rules of either POSIX or Windows. */
export function isAbsolutePath(path: string): boolean {
  return /^([/\\]|[a-z]:[/\\])/i.test(path);
}

/** Joins with a slash, which Windows takes too. */
export function joinPath(folder: string, name: string): string {
  return /[/\\]$/.test(folder) ? folder + name : `${folder}/${name}`;
}

/** Returns a file's bytes. Throws if its size is over the limit. */
export function readConfigFile(path: string, limits: Limits): Uint8Array {
  return host.readFile(path, (size) => checkLimit(limits, 'fileSize', size, "the config file's size"));
}

/** Reads what a config includes. Every use counts against one budget, so files that include each other cannot multiply. */
export class Includes {
  readonly #limits: Limits;
  readonly #known = new Map<string, Included | undefined>();
  #total: number;

  constructor(limits: Limits, sizeSoFar: number) {
    this.#limits = limits;
    this.#total = sizeSoFar;
  }

  /** Returns `undefined` for a path that cannot be read, which OpenSSL skips too. `warn` is called once for each. */
  read(path: string, warn: (problem: string) => void): Included | undefined {
    try {
      if (!this.#known.has(path)) this.#known.set(path, this.#load(path));
    } catch (error) {
      if (!isProvenderError(error, 'ERR_IO')) throw error;
      this.#known.set(path, undefined);
      warn(error.message);
    }
    const included = this.#known.get(path);
    this.#total += included?.size ?? 0;
    checkLimit(this.#limits, 'fileSize', this.#total, 'the size of the config with its includes');
    return included;
  }

  #load(path: string): Included {
    const names = host.readDirectory(path)?.filter((name) => /.\.(cnf|conf)$/i.test(name));
    if (names) return { size: names.join('').length, paths: names.map((name) => joinPath(path, name)) };
    const bytes = readConfigFile(path, this.#limits);
    const text = decodeText(bytes);
    wipe(bytes);
    return { size: bytes.length, text };
  }
}
