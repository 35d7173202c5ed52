import { failedClause, optionalScore, queryText } from '../property/match.js';
import type { Clause } from '../property/parse.js';
import type { Offer } from './offer.js';

/**
 * Returns the offers that meet the mandatory clauses, best first. Equal scores keep their order of precedence.
 * Providers whose self-test has failed are returned only if no other matches, so that the call fails with that cause.
 */
export function rank<T extends Offer>(offers: readonly T[], clauses: readonly Clause[]): T[] {
  const query = queryText(clauses);
  const score = (offer: T): number => optionalScore(clauses, offer.properties);
  const matches = offers
    .flatMap((offer) => (failedClause(clauses, offer.properties) ? [] : (offer.forQuery(query) ?? [])))
    .sort((a, b) => score(b) - score(a));
  const sound = matches.filter(({ provider }) => provider.serving);
  return sound.length > 0 ? sound : matches;
}

/** Returns the best synchronous offer, or else the best async one, whose synchronous calls throw `ERR_ASYNC_ONLY`. */
export function preferSync<T extends Offer>(ranked: readonly T[]): T | undefined {
  return ranked.find((candidate) => !candidate.isAsync) ?? ranked[0];
}
