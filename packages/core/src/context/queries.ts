import { OperationIds } from '../dispatch/ids.js';
import { requireText } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { checkLimit, type Limits, utf8Size } from '../errors/limits.js';
import type { Offer } from '../fetch/offer.js';
import { type Clause, parseQuery } from '../property/parse.js';

/** Parses a query from outside, within the limit. */
export function readQuery(query: string | undefined, limits: Limits): Clause[] {
  if (query === undefined) return [];
  checkLimit(limits, 'querySize', utf8Size(requireText(query, 'a property query')), "the property query's size");
  return parseQuery(query);
}

/** Returns whether a query has the mandatory clause `fips=yes`. */
export function demandsFips(clauses: readonly Clause[]): boolean {
  return clauses.some(
    ({ name, operator, value, optional }) => name === 'fips' && operator === '=' && value === 'yes' && !optional,
  );
}

/** Parses default properties, and refuses a demand for `fips=yes` that would leave the context with no algorithm. */
export function readDefaults(
  query: string,
  limits: Limits,
  offers: (operationId: number) => readonly Offer[],
): Clause[] {
  const clauses = readQuery(requireText(query, 'a property query'), limits);
  // Encoders carry `fips=yes` too, but they alone make no working context.
  const offersFips = (id: number): boolean =>
    id < OperationIds.encoder && offers(id).some(({ properties }) => properties.get('fips') === 'yes');
  if (!demandsFips(clauses) || Object.values(OperationIds).some(offersFips)) return clauses;
  throw new ProvenderError(
    'ERR_FETCH_UNSUPPORTED',
    `cannot make "fips=yes" the default: no loaded provider offers an algorithm with it.\n  ` +
      "Install @provender/provider-fips and call libctx.load('fips') first.",
  );
}
