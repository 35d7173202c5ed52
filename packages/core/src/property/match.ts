import type { Clause, Properties } from './parse.js';

/** Returns a fetch's clauses, then the context's default clauses on names that the fetch does not mention. */
export function mergeQueries(own: readonly Clause[], defaults: readonly Clause[]): Clause[] {
  const mentioned = new Set(own.map((clause) => clause.name));
  return [...own, ...defaults.filter((clause) => !mentioned.has(clause.name))];
}

/** Returns clauses as a query, each as it was written. */
export function queryText(clauses: readonly Clause[]): string {
  return clauses.map((clause) => clause.text).join(',');
}

function holds({ name, operator, value }: Clause, properties: Properties): boolean {
  const actual = properties.get(name);
  // A missing property counts as "no", and OpenSSL lets it be neither equal nor unequal to a number.
  if (actual === undefined && typeof value !== 'string') return false;
  // OpenSSL's name for the encoder provider is "base".
  const isBase = name === 'provider' && value === 'base' && actual === 'encoder';
  return (isBase || (actual ?? 'no') === value) === (operator === '=');
}

/** Returns the first mandatory clause that the properties fail, or `undefined`. */
export function failedClause(clauses: readonly Clause[], properties: Properties): Clause | undefined {
  return clauses.find((clause) => clause.operator !== '-' && !clause.optional && !holds(clause, properties));
}

/** Returns how many optional clauses the properties meet. */
export function optionalScore(clauses: readonly Clause[], properties: Properties): number {
  return clauses.filter((clause) => clause.optional && holds(clause, properties)).length;
}
