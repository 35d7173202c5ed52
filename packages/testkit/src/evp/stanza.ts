import { decodeHex, encodeHex } from '@provender/core/provider';
import { noBytes } from '../bytes.js';
import { CaseFailure } from './outcome.js';
import type { Directive } from './parse.js';

/** Directives that any case may have, beside the one that says its kind. */
const common = ['Availablein', 'FIPSversion', 'Securitycheck', 'Unapproved', 'Result', 'Reason', 'Threads'];

/** Parses a directive's value as bytes: hex, a quoted string in which `\n` is a line feed, or `NULL`. */
export function bytesOf({ name, value }: Pick<Directive, 'name' | 'value'>): Uint8Array {
  if (value === 'NULL') return noBytes;
  if (/^".*"$/.test(value)) return new TextEncoder().encode(value.slice(1, -1).replaceAll('\\n', '\n'));
  const bytes = decodeHex(value.replaceAll(':', ''));
  if (!bytes) throw new CaseFailure(`${name} is neither hex nor a quoted string`);
  return bytes;
}

/** Parses a directive's value as a decimal number. */
export function numberOf({ name, value }: Directive): number {
  if (!/^\d{1,15}$/.test(value)) throw new CaseFailure(`${name} is not a whole number`);
  return Number(value);
}

/** The directives of one case or one key. */
export class Stanza {
  /** The directive that says what kind it is, such as `Cipher = AES-128-CBC`. */
  readonly head: Directive;
  readonly directives: readonly Directive[];

  constructor(directives: readonly Directive[]) {
    this.head = directives.find(({ name }) => !common.includes(name)) ?? directives[0];
    this.directives = directives.filter((directive) => directive !== this.head);
  }

  /**
   * Throws for any directive that is not listed. One that ends in `*` may repeat, and one that ends in `.` takes a
   * suffix.
   */
  allow(allowed: readonly string[]): void {
    const seen = new Set<string>();
    for (const { name, line } of this.directives) {
      if (allowed.includes(`${name}*`) || allowed.includes(name.slice(0, name.indexOf('.') + 1))) continue;
      const isKnown = common.includes(name) || (allowed.includes(name) && !name.endsWith('*'));
      if (!isKnown) throw new CaseFailure(`unknown directive ${JSON.stringify(name.slice(0, 60))} on line ${line}`);
      if (seen.has(name) && name !== 'FIPSversion' && name !== 'Availablein')
        throw new CaseFailure(`a second ${name} on line ${line}`);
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

  /** Returns a directive's bytes. Only a case that is meant to fail may leave the directive out. */
  required(name: string): Uint8Array {
    const bytes = this.bytes(name);
    if (bytes === undefined && this.text('Result') === undefined) throw new CaseFailure(`${name} is missing`);
    return bytes ?? noBytes;
  }

  /** The `key:value` options of `Ctrl` lines, and of those such as `Ctrl.salt`, in order. */
  controls(name = 'Ctrl'): string[] {
    return this.directives.filter((directive) => directive.name.split('.')[0] === name).map(({ value }) => value);
  }

  /**
   * Returns `key:value` options for the directives that are present. `params` maps each directive to its param, with
   * the prefix `hex` if it holds bytes.
   */
  options(params: Readonly<Record<string, string>>): string[] {
    return Object.entries(params).flatMap(([name, key]) =>
      this.all(name).map((directive) => {
        if (!key.startsWith('hex')) return `${key}:${directive.value}`;
        return `${key}:${encodeHex(bytesOf(directive))}`;
      }),
    );
  }
}
