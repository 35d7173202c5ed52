import { host } from '#host';
import { isBytes } from '../bytes/bytes.js';
import { wrongArgument } from '../errors/arguments.js';
import { changeLimits, checkLimit, defaultLimits, type Limits, utf8Size } from '../errors/limits.js';
import { plainObject, warnOfUnknownOptions } from '../errors/options.js';
import { quote, suggestion } from '../errors/wording.js';
import { at, Config, type ConfigPlace, describePlace, type WarnOfLine } from './config.js';
import { expand, syntaxError } from './expand.js';
import { Includes, isAbsolutePath, joinPath } from './includes.js';
import { decodeText, logicalLines } from './lines.js';
import { skipName, skipSpaces, trim, withoutComment } from './scan.js';

const PRAGMAS = ['dollarid', 'abspath', 'includedir'];

/** How to read a config. */
export interface ParseConfigOptions {
  /** The name that messages use for the config. By default its path, or "config". */
  readonly fileName?: string;
  /** Takes the place of the process's environment, for `$ENV::name` and `OPENSSL_CONF_INCLUDE`. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
  /** Changes to the default limits. */
  readonly limits?: Partial<Limits>;
  /**
   * Is called with each warning about a line, such as an include that does not exist. By default, warnings go to the
   * context's `hooks.warning` or to the runtime's warning channel.
   */
  readonly onWarning?: (message: string) => void;
}

/**
 * Parses the syntax of config(5), and reads the files that it includes. It applies nothing. `NCONF_load_bio`.
 *
 * @example
 * ```js
 * import { parseConfig } from 'provender';
 *
 * parseConfig('[paths]\nhome = /srv\nkeys = $home/keys').get('paths', 'keys'); // => '/srv/keys'
 * ```
 */
export function parseConfig(source: string | Uint8Array, options: ParseConfigOptions = {}): Config {
  const warn = (code: string, message: string): void =>
    options.onWarning ? options.onWarning(message) : host.warn(message, code);
  const known = ['fileName', 'environment', 'limits', 'onWarning'] as const;
  const { fileName, environment, limits } = warnOfUnknownOptions({ warn }, 'parseConfig', options, known, [
    'limits',
    'environment',
  ]);
  return parseSource(source, {
    fileName,
    environment,
    limits,
    onWarning: (message) => warn('WARN_CONFIG_IGNORED', message),
  });
}

type CheckedOptions = ParseConfigOptions & Required<Pick<ParseConfigOptions, 'onWarning'>>;

/** Parses a config with options that have been checked. */
export function parseSource(source: string | Uint8Array, options: CheckedOptions): Config {
  if (typeof source !== 'string' && !isBytes(source)) throw wrongArgument('a config', 'text or bytes', source);
  const limits = changeLimits(defaultLimits, options.limits ?? {});
  const size = isBytes(source) ? source.length : utf8Size(source);
  checkLimit(limits, 'fileSize', size, "the config's size");
  const parser = new Parser(limits, new Includes(limits, size), options);
  parser.read(isBytes(source) ? decodeText(source) : source, options.fileName ?? 'config', 0, false);
  return parser.config;
}

/** The current section and the pragmas carry into an included file, and out of it again. */
class Parser {
  readonly config: Config;
  readonly #limits: Limits;
  readonly #includes: Includes;
  readonly #environment: (name: string) => string | undefined;
  readonly #warn: WarnOfLine;
  #section = 'default';
  #dollarId = false;
  #absolutePaths = false;
  #includeFolder: string | undefined;
  #substituted = 0;

  constructor(limits: Limits, includes: Includes, { environment, onWarning }: CheckedOptions) {
    const variables = environment && new Map(Object.entries(plainObject(environment, 'the environment')));
    this.#environment = variables ? (name) => variables.get(name) : host.environment;
    this.#limits = limits;
    this.#includes = includes;
    this.#warn = (place, problem) => onWarning(`${describePlace(place)}: ${problem}`);
    this.config = new Config(this.#environment);
  }

  read(text: string, file: string, depth: number, inFolder: boolean): void {
    for (const line of logicalLines(text)) {
      const place = { file, line: line.number };
      const path = at(place, () => this.#statement(line.text, place));
      if (path !== undefined) this.#include(path, place, depth + 1, inFolder);
    }
  }

  /** Reads one line. Returns the path if the line is an `.include`. */
  #statement(whole: string, place: ConfigPlace): string | undefined {
    if (whole.includes('\0')) throw syntaxError('this is not text. Save the file as UTF-8 or UTF-16.');
    const line = trim(withoutComment(whole));
    if (line === '') return;
    if (line[0] === '[') return void this.#header(line, place);
    const firstEnd = skipName(line, 0, this.#dollarId);
    const start = line.startsWith('::', firstEnd) ? firstEnd + 2 : 0;
    const end = start > 0 ? skipName(line, start, this.#dollarId) : firstEnd;
    const section = start > 0 ? line.slice(0, firstEnd) : this.#section;
    const name = line.slice(start, end);
    const next = skipSpaces(line, end);
    const hasEquals = line[next] === '=';
    const rest = trim(line.slice(hasEquals ? next + 1 : next));
    if (name === '.pragma') return void this.#pragma(rest, place);
    if (name === '.include' && rest !== '') return this.#includePath(this.#expand(rest, section));
    if (!hasEquals) {
      const nonAscii = /[^ -~]/.test(line[next] ?? '')
        ? ` (it is U+${codeUnitHex(line, next)}, which is not ASCII)`
        : '';
      throw syntaxError(
        `expected name = value, with "=" at character ${next + 1}${nonAscii}. Comments begin with "#".`,
      );
    }
    this.config.add(section, { name, value: this.#expand(rest, section), ...place });
  }

  #header(line: string, place: ConfigPlace): void {
    const start = skipSpaces(line, 1);
    let end = start;
    for (let next = start; line[next] !== ']'; next = skipSpaces(line, end)) {
      end = skipName(line, next, this.#dollarId);
      if (end === next) throw syntaxError(`the section's name needs "]" at character ${next + 1}.`);
    }
    this.#section = this.#expand(line.slice(start, end), 'default');
    this.config.add(this.#section);
    if (skipSpaces(line, end) + 1 < line.length)
      this.#warn(place, 'the text after "]" is ignored. Put it on its own line.');
  }

  /** An unknown pragma is no error, as in OpenSSL. */
  #pragma(text: string, place: ConfigPlace): void {
    const colon = text.indexOf(':');
    if (colon <= 0 || colon === text.length - 1) throw syntaxError('a pragma has the form keyword:value.');
    const keyword = trim(text.slice(0, colon));
    const value = trim(text.slice(colon + 1));
    if (!PRAGMAS.includes(keyword))
      this.#warn(place, `there is no pragma ${quote(keyword)}. ${suggestion(keyword, PRAGMAS, 'The pragmas are')}`);
    if (keyword === 'includedir') this.#includeFolder = value;
    if (keyword !== 'dollarid' && keyword !== 'abspath') return;
    if (!/^(on|true|off|false)$/i.test(value)) throw syntaxError(`the pragma ${keyword} takes on, off, true or false.`);
    if (keyword === 'dollarid') this.#dollarId = /^(on|true)/i.test(value);
    else this.#absolutePaths = /^(on|true)/i.test(value);
  }

  #includePath(given: string): string {
    const folder = this.#environment('OPENSSL_CONF_INCLUDE') || this.#includeFolder;
    const path = folder && !isAbsolutePath(given) ? joinPath(folder, given) : given;
    if (!this.#absolutePaths || isAbsolutePath(path)) return path;
    throw syntaxError(`the pragma abspath forbids the relative path ${quote(path)}.`);
  }

  #include(path: string, place: ConfigPlace, depth: number, inFolder: boolean): void {
    const warn = (problem: string): void => {
      this.config.skippedIncludes.push({ place, problem });
      this.#warn(place, `skipped an include: ${problem}`);
    };
    const included = at(place, () => {
      checkLimit(this.#limits, 'includeDepth', depth, 'the depth of includes');
      return this.#includes.read(path, warn);
    });
    if (!included) return;
    if ('text' in included) this.read(included.text, path, depth, inFolder);
    // config(5): folders within a folder are ignored, and so are those that its files include.
    else if (!inFolder) for (const file of included.paths) this.#include(file, place, depth, true);
    else this.#warn(place, `skipped the folder ${quote(path)}, because it is reached from an included folder.`);
  }

  #expand(text: string, currentSection: string): string {
    let inserted = 0;
    const lookUp = (section: string | undefined, name: string): string | undefined => {
      const found = this.config.variable(section ?? currentSection, name);
      inserted += found?.length ?? 0;
      checkLimit(this.#limits, 'configValueSize', inserted, "the value's size");
      return found;
    };
    const value = expand(text, { dollarId: this.#dollarId, lookUp });
    checkLimit(this.#limits, 'configValueSize', utf8Size(value), "the value's size");
    this.#substituted += inserted;
    checkLimit(this.#limits, 'fileSize', this.#substituted, 'the size of all that variables have inserted');
    return value;
  }
}

function codeUnitHex(text: string, position: number): string {
  return text.charCodeAt(position).toString(16).toUpperCase().padStart(4, '0');
}
