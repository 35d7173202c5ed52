import type { LibCtx } from '../context/libctx.js';
import type { Operation } from '../dispatch/operation.js';
import { requireText } from '../errors/arguments.js';
import type { Clause } from '../property/parse.js';
import type { Provider } from '../provider/provider.js';
import { Catalog } from './catalog.js';
import { rank } from './choose.js';
import type { Implementation } from './implementation.js';

/** Past this many entries the cache starts afresh, so that no stream of distinct queries can make it grow. */
const CACHE_SIZE = 2048;

/** What the fetcher asks of its context. */
export interface FetchSource {
  providers(): readonly Provider[];
  objectNames(): readonly (readonly string[])[];
  /** A query's clauses, with the defaults merged in. */
  clauses(query: string | undefined): readonly Clause[];
}

interface Answer {
  readonly operation: Operation;
  readonly name: string | undefined;
  readonly query: string | undefined;
  readonly ranked: readonly Implementation[];
}

interface Shelf {
  readonly catalog: Catalog<unknown>;
  /** By query, then by name. */
  readonly ranked: Map<string | undefined, Map<string | undefined, Answer>>;
}

/** The catalogs of a context, and the cache of ranked candidates in front of them. */
export class Fetcher {
  readonly #libctx: LibCtx;
  readonly #source: FetchSource;
  #shelves = new Map<Operation, Shelf>();
  #entries = 0;
  /** The last cached answer. Programs fetch the same thing again and again, and this spares them three look-ups. */
  #last: Answer | undefined;

  constructor(libctx: LibCtx, source: FetchSource) {
    this.#libctx = libctx;
    this.#source = source;
  }

  clear(): void {
    this.#shelves = new Map();
    this.#last = undefined;
    this.#entries = 0;
  }

  offers<Functions>(operation: Operation<Functions>, name: string | undefined): readonly Implementation<Functions>[] {
    if (name !== undefined) requireText(name, "an algorithm's name");
    return this.#shelf(operation).catalog.offers(name) as readonly Implementation<Functions>[];
  }

  candidates<Functions>(
    operation: Operation<Functions>,
    name: string | undefined,
    query: string | undefined,
  ): readonly Implementation<Functions>[] {
    let answer = this.#last;
    if (answer?.operation !== operation || answer.name !== name || answer.query !== query) {
      answer = this.#shelves.get(operation)?.ranked.get(query)?.get(name);
      this.#last = answer;
    }
    return (answer?.ranked ?? this.#rank(operation, name, query)) as readonly Implementation<Functions>[];
  }

  #rank(operation: Operation, name: string | undefined, query: string | undefined): readonly Implementation[] {
    if (name !== undefined) requireText(name, "an algorithm's name");
    const clauses = this.#source.clauses(query);
    const shelf = this.#shelf(operation);
    const offers = shelf.catalog.offers(name);
    const ranked = rank(offers, clauses);
    // Unknown names are not kept: they can be of any length.
    if (shelf.catalog.isVolatile || offers.length === 0) return ranked;
    if (++this.#entries > CACHE_SIZE) {
      for (const other of this.#shelves.values()) other.ranked.clear();
      this.#entries = 1;
    }
    shelf.ranked.set(query, (shelf.ranked.get(query) ?? new Map()).set(name, { operation, name, query, ranked }));
    return ranked;
  }

  #shelf(operation: Operation): Shelf {
    const known = this.#shelves.get(operation);
    if (known && !known.catalog.isVolatile) return known;
    // This comes first because it may activate fallbacks, which clears the shelves.
    const providers = this.#source.providers();
    if (this.#shelves.size > CACHE_SIZE) this.clear();
    const shelf = this.#shelves.get(operation) ?? { catalog: new Catalog(this.#libctx, operation), ranked: new Map() };
    this.#shelves.set(operation, shelf);
    shelf.catalog.refresh(providers, this.#source.objectNames());
    return shelf;
  }
}
