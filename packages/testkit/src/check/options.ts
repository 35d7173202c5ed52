import type { ProviderConfig } from '@provender/core';

/** How to check a provider. Names of algorithms match in any letter case, and `*` in them stands for any text. */
export interface CheckOptions {
  /** The provider's settings, as its section of a config file would give them. */
  readonly params?: ProviderConfig;
  /** A config file to apply first. It may hold the provider's settings. */
  readonly config?: string;
  /** Providers to load beside it. `default` and `encoder` are there anyway, where they are installed. */
  readonly providers?: readonly string[];
  /** Check only these algorithms. */
  readonly only?: readonly string[];
  /** Leave these algorithms out. */
  readonly skip?: readonly string[];
  /** `key:value` options by algorithm, for params that cannot be guessed. For a key type they go to its generation. */
  readonly set?: Readonly<Record<string, readonly string[]>>;
  /** How many milliseconds one check may wait. By default 60,000. */
  readonly timeout?: number;
}

function matches(pattern: string, names: readonly string[]): boolean {
  const literals = pattern.split('*').map((text) => text.replace(/[^\w]/g, '\\$&'));
  const expression = new RegExp(`^${literals.join('.*')}$`, 'i');
  return names.some((name) => expression.test(name));
}

/** Whether `only` and `skip` leave an algorithm in. */
export function isSelected({ only = [], skip = [] }: CheckOptions, names: readonly string[]): boolean {
  return (
    (only.length === 0 || only.some((pattern) => matches(pattern, names))) &&
    !skip.some((pattern) => matches(pattern, names))
  );
}

/** The options in `set` that are meant for an algorithm. */
export function optionsFor({ set = {} }: CheckOptions, names: readonly string[]): string[] {
  return Object.entries(set).flatMap(([pattern, options]) => (matches(pattern, names) ? options : []));
}
