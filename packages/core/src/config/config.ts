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

/** Reports a line that has no effect. `losesPolicy` says that the context will allow more than the line meant. */
export type WarnOfLine = (place: ConfigPlace, problem: string, losesPolicy?: boolean) => void;

/** Two lines of one file that give a name different values. */
interface Replacement {
  readonly section: string;
  readonly earlier: ConfigEntry;
  readonly later: ConfigEntry;
}

/** A parsed config file: `CONF`. Values may be PINs, so printing it shows none. */
export class Config {
  readonly #skippedIncludes: Config['skippedIncludes'] = [];
  readonly #replacements: Replacement[] = [];
  readonly #variables = new Set<ConfigEntry>();
  readonly #sections = new Map<string, Map<string, ConfigEntry>>([['default', new Map()]]);
  readonly #environment: (name: string) => string | undefined;

  /** @internal */
  constructor(environment: (name: string) => string | undefined) {
    this.#environment = environment;
  }

  /** @internal The `.include` lines whose file could not be read. */
  get skippedIncludes(): { readonly place: ConfigPlace; readonly problem: string }[] {
    return this.#skippedIncludes;
  }

  /** @internal */
  get replacements(): readonly Replacement[] {
    return this.#replacements;
  }

  /** Returns the sections' names in the order of the file, beginning with `default`. `NCONF_get_section_names`. */
  sectionNames(): string[] {
    return [...this.#sections.keys()];
  }

  /** Returns a section's entries in order, or `undefined` if there is no such section. `NCONF_get_section`. */
  section(name: string): ConfigEntry[] | undefined {
    const section = this.#sections.get(name);
    return section && [...section.values()];
  }

  /** Returns a value from a section, else (for `ENV`) from the environment, else from `default`. `NCONF_get_string`. */
  get(section: string, name: string): string | undefined {
    return (
      this.#sections.get(section)?.get(name)?.value ??
      (section === 'ENV' ? this.#environment(name) : undefined) ??
      this.#sections.get('default')?.get(name)?.value
    );
  }

  /** @internal Returns what `get` returns, and records that the entry serves as a variable. */
  variable(section: string, name: string): string | undefined {
    const entry = this.#sections.get(section)?.get(name) ?? this.#sections.get('default')?.get(name);
    if (entry) this.#variables.add(entry);
    return this.get(section, name);
  }

  /** @internal Whether a later line refers to this entry with `$`. */
  isVariable(entry: ConfigEntry): boolean {
    return this.#variables.has(entry);
  }

  /** @internal Returns the entries of all sections. */
  entries(): ConfigEntry[] {
    return this.sectionNames().flatMap((name) => this.section(name) ?? []);
  }

  /** @internal A repeated name takes the place of its last line. */
  add(sectionName: string, entry?: ConfigEntry): void {
    const section = this.#sections.get(sectionName) ?? new Map<string, ConfigEntry>();
    this.#sections.set(sectionName, section);
    if (!entry) return;
    const earlier = section.get(entry.name);
    if (earlier?.file === entry.file && earlier.value !== entry.value)
      this.#replacements.push({ section: sectionName, earlier, later: entry });
    section.delete(entry.name);
    section.set(entry.name, Object.freeze(entry));
  }
}

/** Whether a value is a `Config`, from any copy of core. */
export function isConfig(value: unknown): value is Config {
  return typeof (value as Config | undefined)?.isVariable === 'function';
}

/** Returns a place as messages begin with it. */
export function describePlace({ file, line }: ConfigPlace): string {
  return `${quote(file)}, line ${line}`;
}

/** Returns an error that says which file and line it is about. */
export function configError(code: ErrorCode, place: ConfigPlace, problem: string): ProvenderError {
  return new ProvenderError(code, `${describePlace(place)}: ${problem}`);
}

/** Returns the same error with the file and line in front of its message. */
export function placed(place: ConfigPlace, error: unknown): unknown {
  if (!isProvenderError(error)) return error;
  const { code, message, provider, reason, cause } = error;
  const details = { provider, reason, ...(cause !== undefined && { cause }) };
  return new ProvenderError(code, `${describePlace(place)}: ${message}`, details);
}

/** Runs a check, and adds the file and line to any error that it throws. */
export function at<T>(place: ConfigPlace, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw placed(place, error);
  }
}
