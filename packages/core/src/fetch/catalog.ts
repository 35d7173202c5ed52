import { ProviderIds } from '../dispatch/ids.js';
import type { Operation } from '../dispatch/operation.js';
import type { Algorithm } from '../dispatch/provider.js';
import type { ProvenderError } from '../errors/error.js';
import { type Properties, parseProperties } from '../property/parse.js';
import { invalidProvider } from '../provider/guard.js';
import type { Provider } from '../provider/provider.js';
import { NameMap } from './name-map.js';
import type { CatalogEntry, Offer } from './offer.js';

/** What a context's providers offer for one operation. It lasts until the context changes. */
export class Catalog<T extends Offer> {
  /** Whether a provider must be asked again at the next fetch. */
  isVolatile = true;
  readonly #operation: Operation;
  readonly #makeOffer: (entry: CatalogEntry) => T;
  readonly #cached = new Map<Provider, T[]>();
  #all: T[] = [];
  #names = new NameMap<T>([], []);

  constructor(operation: Operation, makeOffer: (entry: CatalogEntry) => T) {
    this.#operation = operation;
    this.#makeOffer = makeOffer;
  }

  /** Queries the providers whose answer is not cached. They come in order of precedence. */
  refresh(providers: readonly Provider[], declaredNames: readonly (readonly string[])[]): void {
    this.#all = providers.flatMap((provider) => this.#cached.get(provider) ?? this.#ask(provider));
    this.#names = new NameMap(this.#all, declaredNames);
    this.isVolatile = this.#cached.size < providers.length;
  }

  /** Returns the offers of a name, or all of them, in order of precedence. */
  offers(name: string | undefined): readonly T[] {
    return name === undefined ? this.#all : this.#names.find(name);
  }

  #ask(provider: Provider): T[] {
    const operation = this.#operation;
    // A provider that wraps others lists them while it answers, and one of those may be doing the same.
    const question = `${operation.id}`;
    if (provider.answering.has(question)) return [];
    provider.answering.add(question);
    try {
      const answer = provider.queryOperation(operation.id);
      const found = answer ? this.#read(provider, answer.algorithms) : [];
      if (answer) provider.unqueryOperation(operation.id, answer.algorithms);
      if (!answer?.noCache) this.#cached.set(provider, found);
      return found;
    } finally {
      provider.answering.delete(question);
    }
  }

  #read(provider: Provider, algorithms: readonly Algorithm[]): T[] {
    if (
      !Array.isArray(algorithms) ||
      algorithms.some((entry) => typeof entry?.names !== 'string' || !/[^:]/.test(entry.names))
    ) {
      throw invalidProvider(provider.name, 'must answer a query with { algorithms }, each with its names as a string');
    }
    // Tables are read at first use, so they are copied if the provider may take them apart when it is unqueried.
    const mustCopy = provider.dispatch.some(([id]) => id === ProviderIds.unqueryOperation);
    const parsed = new Map<string, Properties | ProvenderError>();
    return algorithms.map((entry: Algorithm) => {
      const algorithm = mustCopy && Array.isArray(entry.dispatch) ? { ...entry, dispatch: [...entry.dispatch] } : entry;
      const text = algorithm.properties ?? '';
      const properties = parsed.get(text) ?? tryParse(text);
      parsed.set(text, properties);
      const names = algorithm.names.split(':').filter(Boolean);
      // A provider that is not cached makes new entries at each fetch, so entries are compared by their names.
      const isNamed = (name: string): boolean =>
        this.offers(name).some((offer) => offer.provider === provider && offer.names[0] === names[0]) ||
        (this.isVolatile && names.some((own) => own.toLowerCase() === name.toLowerCase()));
      return this.#makeOffer({ operation: this.#operation, provider, algorithm, names, properties, isNamed });
    });
  }
}

/** One bad definition spoils only its own algorithm. */
function tryParse(text: string): Properties | ProvenderError {
  try {
    return parseProperties(String(text));
  } catch (error) {
    return error as ProvenderError;
  }
}
