import type { Operation } from '../dispatch/operation.js';
import { requireText } from '../errors/arguments.js';
import type { Clause } from '../property/parse.js';
import type { Provider } from '../provider/provider.js';
import { Catalog } from './catalog.js';
import { rank } from './choose.js';
import type { CatalogEntry, Offer } from './offer.js';

/** Past this many entries the cache is emptied, so that no stream of distinct queries can make it grow. */
const CACHE_SIZE = 2048;

/** What the fetcher needs from its context. */
export interface FetchSource<T> {
  makeOffer(entry: CatalogEntry): T;
  providers(): readonly Provider[];
  declaredNames(): readonly (readonly string[])[];
  /** A query's clauses, with the defaults merged in. */
  clauses(query: string | undefined): readonly Clause[];
}

interface CachedFetch<T> {
  readonly operation: Operation;
  readonly name: string | undefined;
  readonly query: string | undefined;
  readonly ranked: readonly T[];
}

interface OperationCache<T extends Offer> {
  readonly catalog: Catalog<T>;
  /** By query, then by name. */
  readonly ranked: Map<string | undefined, Map<string | undefined, CachedFetch<T>>>;
}

/** The catalogs of a context, and the cache of ranked candidates in front of them. */
export class Fetcher<T extends Offer> {
  readonly #source: FetchSource<T>;
  #caches = new Map<Operation, OperationCache<T>>();
  #entries = 0;
  /** The last cached fetch. Programs fetch the same thing again and again, and this spares them three look-ups. */
  #last: CachedFetch<T> | undefined;

  constructor(source: FetchSource<T>) {
    this.#source = source;
  }

  clear(): void {
    this.#caches = new Map();
    this.#last = undefined;
    this.#entries = 0;
  }

  offers(operation: Operation, name: string | undefined): readonly T[] {
    if (name !== undefined) requireText(name, "an algorithm's name");
    return this.#cacheOf(operation).catalog.offers(name);
  }

  candidates(operation: Operation, name: string | undefined, query: string | undefined): readonly T[] {
    let fetched = this.#last;
    if (fetched?.operation !== operation || fetched.name !== name || fetched.query !== query) {
      fetched = this.#caches.get(operation)?.ranked.get(query)?.get(name);
      this.#last = fetched;
    }
    return fetched?.ranked ?? this.#rank(operation, name, query);
  }

  #rank(operation: Operation, name: string | undefined, query: string | undefined): readonly T[] {
    if (name !== undefined) requireText(name, "an algorithm's name");
    const clauses = this.#source.clauses(query);
    const cache = this.#cacheOf(operation);
    const offers = cache.catalog.offers(name);
    const ranked = rank(offers, clauses);
    // Unknown names are not kept: they can be of any length.
    if (cache.catalog.isVolatile || offers.length === 0) return ranked;
    if (++this.#entries > CACHE_SIZE) {
      for (const other of this.#caches.values()) other.ranked.clear();
      this.#entries = 1;
    }
    cache.ranked.set(query, (cache.ranked.get(query) ?? new Map()).set(name, { operation, name, query, ranked }));
    return ranked;
  }

  #cacheOf(operation: Operation): OperationCache<T> {
    const known = this.#caches.get(operation);
    if (known && !known.catalog.isVolatile) return known;
    // This comes first because it may activate fallbacks, which clears the caches.
    const providers = this.#source.providers();
    if (this.#caches.size > CACHE_SIZE) this.clear();
    const cache = this.#caches.get(operation) ?? {
      catalog: new Catalog(operation, this.#source.makeOffer),
      ranked: new Map(),
    };
    this.#caches.set(operation, cache);
    cache.catalog.refresh(providers, this.#source.declaredNames());
    return cache;
  }
}
