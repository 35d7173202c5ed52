import { ProvenderError } from '../errors/error.js';
import { isQuote } from './scan.js';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', b: '\b', t: '\t' };

/** Where a value's variables come from. */
export interface Scope {
  /** Whether `$` is a letter of names, so that a variable needs brackets. */
  readonly dollarId: boolean;
  lookUp(section: string | undefined, name: string): string | undefined;
}

/** Returns a syntax error without a file and line. `at` adds them. */
export function syntaxError(problem: string): ProvenderError {
  return new ProvenderError('ERR_CONFIG_SYNTAX', problem);
}

/** Resolves quotes, escapes and variables. Inside quotes there are no variables, and `\n` is the letter n. */
export function expand(text: string, scope: Scope): string {
  const parts: string[] = [];
  let openQuote = '';
  let copied = 0;
  for (let position = 0; position < text.length; ) {
    const character = text[position];
    let replacement = '';
    let end = position + 1;
    if (character === '\\') {
      const escaped = text[end++] ?? '';
      replacement = openQuote ? escaped : (ESCAPES[escaped] ?? escaped);
    } else if (openQuote ? character === openQuote : isQuote(character)) {
      openQuote = openQuote ? '' : character;
    } else if (character === '$' && !openQuote && (!scope.dollarId || text[end] === '{' || text[end] === '(')) {
      [replacement, end] = variable(text, end, scope);
    } else {
      position++;
      continue;
    }
    parts.push(text.slice(copied, position), replacement);
    copied = end;
    position = end;
  }
  return parts.join('') + text.slice(copied);
}

/** The variable's name stays out of the messages: it may be the tail of a PIN that has a `$` in it. */
function variable(text: string, from: number, scope: Scope): [value: string, end: number] {
  const closer = text[from] === '{' ? '}' : text[from] === '(' ? ')' : '';
  const pattern = scope.dollarId ? /([\w$]*)(?:::([\w$]*))?/y : /(\w*)(?:::(\w*))?/y;
  pattern.lastIndex = from + closer.length;
  const [, first = '', second]: (string | undefined)[] = pattern.exec(text) ?? [];
  const end = pattern.lastIndex;
  if (!text.startsWith(closer, end)) throw syntaxError(`a variable lacks its closing "${closer}".`);
  const value = second === undefined ? scope.lookUp(undefined, first) : scope.lookUp(first, second);
  if (value !== undefined) return [value, end + closer.length];
  const remedy =
    second !== undefined && first === 'ENV'
      ? 'Set it in the environment, or give it a fallback in the default section'
      : 'Set it on an earlier line';
  throw syntaxError(`the variable at character ${from} of the value is not set. ${remedy}, or write \\$ for a "$".`);
}
