import { noBytes, toHex } from '../bytes.js';
import { Fault } from './outcome.js';
import type { Directive } from './parse.js';

/** Directives that any case may have, beside the one that says its kind. */
const common = ['Availablein', 'FIPSversion', 'Securitycheck', 'Unapproved', 'Result', 'Reason', 'Threads'];

/** A directive's bytes: hex, a quoted string in which `\n` is a line feed, or `NULL`. */
export function bytesOf({ name, value }: Pick<Directive, 'name' | 'value'>): Uint8Array {
  if (value === 'NULL') return noBytes;
  if (/^".*"$/.test(value)) return new TextEncoder().encode(value.slice(1, -1).replaceAll('\\n', '\n'));
  const digits = value.replaceAll(':', '');
  if (digits.length % 2 !== 0 || /[^0-9a-f]/i.test(digits))
    throw new Fault(`${name} is neither hex nor a quoted string`);
  const bytes = new Uint8Array(digits.length / 2);
  for (let at = 0; at < bytes.length; at++) bytes[at] = Number.parseInt(digits.slice(2 * at, 2 * at + 2), 16);
  return bytes;
}

/** A directive's decimal number. */
export function numberOf({ name, value }: Directive): number {
  if (!/^\d{1,15}$/.test(value)) throw new Fault(`${name} is not a whole number`);
  return Number(value);
}

/** One case, or one key. */
export class Stanza {
  /** The directive that says what kind it is, such as `Cipher = AES-128-CBC`. */
  readonly head: Directive;
  readonly directives: readonly Directive[];

  constructor(directives: readonly Directive[]) {
    this.head = directives.find(({ name }) => !common.includes(name)) ?? directives[0];
    this.directives = directives.filter((directive) => directive !== this.head);
  }

  /** Refuses all but the given directives. One that ends in `*` may repeat, and one that ends in `.` takes a suffix. */
  allow(allowed: readonly string[]): void {
    const seen = new Set<string>();
    for (const { name, line } of this.directives) {
      if (allowed.includes(`${name}*`) || allowed.includes(name.slice(0, name.indexOf('.') + 1))) continue;
      const isKnown = common.includes(name) || (allowed.includes(name) && !name.endsWith('*'));
      if (!isKnown) throw new Fault(`unknown directive ${JSON.stringify(name.slice(0, 60))} on line ${line}`);
      if (seen.has(name) && name !== 'FIPSversion' && name !== 'Availablein')
        throw new Fault(`a second ${name} on line ${line}`);
      seen.add(name);
    }
  }

  all(name: string): Directive[] {
    return this.directives.filter((directive) => directive.name === name);
  }

  text(name: string): string | undefined {
    return this.all(name)[0]?.value;
  }

  bytes(name: string): Uint8Array | undefined {
    return this.all(name).map(bytesOf)[0];
  }

  number(name: string): number | undefined {
    return this.all(name).map(numberOf)[0];
  }

  /** Bytes that only a case which is meant to fail may leave out. */
  required(name: string): Uint8Array {
    const bytes = this.bytes(name);
    if (bytes === undefined && this.text('Result') === undefined) throw new Fault(`${name} is missing`);
    return bytes ?? noBytes;
  }

  /** The `key:value` options of `Ctrl` lines, and of those such as `Ctrl.salt`, in order. */
  controls(name = 'Ctrl'): string[] {
    return this.directives.filter((directive) => directive.name.split('.')[0] === name).map(({ value }) => value);
  }

  /** Options for the directives that are there, from a table of directive and param. `hex` marks one that holds bytes. */
  options(params: Readonly<Record<string, string>>): string[] {
    return Object.entries(params).flatMap(([name, key]) =>
      this.all(name).map((directive) => {
        if (!key.startsWith('hex')) return `${key}:${directive.value}`;
        return `${key}:${toHex(bytesOf(directive))}`;
      }),
    );
  }
}
