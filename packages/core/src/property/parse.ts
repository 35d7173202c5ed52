import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';

/** A property's value: text, or a number that fits 64 bits. */
export type PropertyValue = string | bigint;

/** One clause of a property query. */
export interface Clause {
  readonly name: string;
  /** `-` takes the context's default clause of that name out of the query. */
  readonly operator: '=' | '!=' | '-';
  readonly value: PropertyValue;
  readonly optional: boolean;
  /** The clause as it was written. */
  readonly text: string;
}

/** What an implementation says of itself, by lower-case name. */
export type Properties = ReadonlyMap<string, PropertyValue>;

const SPACE = /[ \t-\r]*/y;
const NAME = /[a-z]\w*(?:\.[a-z]\w*)*/iy;
const QUOTED = /"[^"]*"|'[^']*'/y;
// As in OpenSSL, a sign makes a number decimal, and a leading zero otherwise makes it octal.
const NUMBER = /(?:[-+]\d+|0x[\da-f]+|0[0-7]*|[1-9]\d*)(?=[ \t-\r,]|$)/iy;
const UNQUOTED = /[a-z][!-+\--~]*/iy;

/** Parses a query such as `provider=default,?fips,-legacy`: see property(7). */
export function parseQuery(text: string): Clause[] {
  return parseClauses(text, 'query');
}

/** Parses a definition such as `provider=default,fips=no`: see property(7). */
export function parseProperties(text: string): Properties {
  return new Map(parseClauses(text, 'definition').map(({ name, value }) => [name, value]));
}

function parseClauses(text: string, kind: 'query' | 'definition'): Clause[] {
  let position = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = position;
    const token = pattern.exec(text)?.[0];
    if (token === undefined) return undefined;
    SPACE.lastIndex = pattern.lastIndex;
    SPACE.test(text);
    position = SPACE.lastIndex;
    return token;
  }

  function fail(expected: string, at = position): never {
    throw new ProvenderError(
      'ERR_PROPERTY_SYNTAX',
      `the property ${kind} ${quote(text)} needs ${expected} at column ${at + 1}.`,
    );
  }

  function takeValue(): PropertyValue {
    const start = position;
    const number = take(NUMBER);
    if (number === undefined) {
      return take(QUOTED)?.slice(1, -1) ?? take(UNQUOTED)?.toLowerCase() ?? fail('a word, a number or quoted text');
    }
    const value = BigInt(number.replace(/^0(?=\d)/, '0o'));
    return value < 2n ** 63n && value > -(2n ** 63n) ? value : fail('a number that fits 64 bits', start);
  }

  const clauses = new Map<string, Clause>();
  take(SPACE);
  if (position === text.length) return [];
  do {
    const start = position;
    const prefix = kind === 'query' ? take(/[-?]/y) : undefined;
    const name = take(NAME)?.toLowerCase() ?? fail('a property name');
    if (clauses.has(name)) fail(`a name other than ${quote(name)}, which it already has,`, start);
    const sign = prefix === '-' ? undefined : take(kind === 'query' ? /!?=/y : /=/y);
    const value = sign ? takeValue() : 'yes';
    const operator = prefix === '-' ? '-' : sign === '!=' ? '!=' : '=';
    clauses.set(name, { name, operator, value, optional: prefix === '?', text: text.slice(start, position).trim() });
  } while (take(/,/y));
  if (position < text.length) fail('a comma or its end');
  return [...clauses.values()];
}
