import { host } from '#host';
import { wipe } from '../bytes/bytes.js';
import { isProvenderError } from '../errors/error.js';
import { checkLimit, type Limits } from '../errors/limits.js';
import { decodeText } from './lines.js';

/** What an `.include` names: a file's text, or the paths of a folder's config files. */
export type Included = { readonly size: number } & ({ readonly text: string } | { readonly paths: readonly string[] });

/** By the rules of POSIX or of Windows, whichever the host is. */
export function isAbsolutePath(path: string): boolean {
  return /^([/\\]|[a-z]:[/\\])/i.test(path);
}

/** Joins with a slash, which Windows takes too. */
export function joinPath(folder: string, name: string): string {
  return /[/\\]$/.test(folder) ? folder + name : `${folder}/${name}`;
}

/** A file's bytes, if its size is within the limit. */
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

  /** As in OpenSSL, what cannot be read is passed over. `warn` hears of it once. */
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
