import { type ErrorCode, isProvenderError, ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';

/** A line of a config file. A continued line counts as its last part, as in OpenSSL. */
export interface ConfigPlace {
  readonly file: string;
  readonly line: number;
}

/** One `name = value`, after quoting and variables have been resolved: `CONF_VALUE`. */
export interface ConfigEntry extends ConfigPlace {
  readonly name: string;
  readonly value: string;
}

/** A parsed config file: `CONF`. Values may be PINs, so printing it shows none. */
export class Config {
  readonly #sections = new Map<string, Map<string, ConfigEntry>>([['default', new Map()]]);
  readonly #environment: (name: string) => string | undefined;

  /** @internal */
  constructor(environment: (name: string) => string | undefined) {
    this.#environment = environment;
  }

  /** In the order of the file, beginning with `default`: `NCONF_get_section_names`. */
  sectionNames(): string[] {
    return [...this.#sections.keys()];
  }

  /** A section's entries in order, or nothing if there is no such section: `NCONF_get_section`. */
  section(name: string): ConfigEntry[] | undefined {
    const section = this.#sections.get(name);
    return section && [...section.values()];
  }

  /** A value from a section, else for `ENV` from the environment, else from the default section: `NCONF_get_string`. */
  get(section: string, name: string): string | undefined {
    return (
      this.#sections.get(section)?.get(name)?.value ??
      (section === 'ENV' ? this.#environment(name) : undefined) ??
      this.#sections.get('default')?.get(name)?.value
    );
  }

  /** @internal A repeated name takes the place of its last line. */
  add(sectionName: string, entry?: ConfigEntry): void {
    const section = this.#sections.get(sectionName) ?? new Map<string, ConfigEntry>();
    this.#sections.set(sectionName, section);
    if (!entry) return;
    section.delete(entry.name);
    section.set(entry.name, Object.freeze(entry));
  }
}

/** A place, as messages begin with it. */
export function describePlace({ file, line }: ConfigPlace): string {
  return `${quote(file)}, line ${line}`;
}

/** An error that says which file and line it is about. */
export function configError(code: ErrorCode, place: ConfigPlace, problem: string): ProvenderError {
  return new ProvenderError(code, `${describePlace(place)}: ${problem}`);
}

/** The same failure, said to come from a line. */
export function placed(place: ConfigPlace, error: unknown): unknown {
  if (!isProvenderError(error)) return error;
  const { code, message, provider, reason, cause } = error;
  const details = { provider, reason, ...(cause !== undefined && { cause }) };
  return new ProvenderError(code, `${describePlace(place)}: ${message}`, details);
}

/** Runs a check, and gives its failure the file and line. */
export function at<T>(place: ConfigPlace, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw placed(place, error);
  }
}
