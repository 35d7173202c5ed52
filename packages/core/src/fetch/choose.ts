import { failedClause, optionalScore, queryText } from '../property/match.js';
import type { Clause } from '../property/parse.js';
import type { Offer } from './offer.js';

/** The offers that meet the mandatory clauses, best first. Equal scores keep their order of precedence. */
export function rank<T extends Offer>(offers: readonly T[], clauses: readonly Clause[]): T[] {
  const query = queryText(clauses);
  const score = (offer: T): number => optionalScore(clauses, offer.properties);
  return offers
    .flatMap((offer) => (failedClause(clauses, offer.properties) ? [] : (offer.forQuery(query) ?? [])))
    .sort((a, b) => score(b) - score(a));
}

/** What a synchronous fetch takes: an async implementation only when there is no other, so that its use says so. */
export function preferSync<T extends Offer>(ranked: readonly T[]): T | undefined {
  return ranked.find((candidate) => !candidate.isAsync) ?? ranked[0];
}
