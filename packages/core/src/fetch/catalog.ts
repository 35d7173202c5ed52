import type { LibCtx } from '../context/libctx.js';
import { ProviderIds } from '../dispatch/ids.js';
import type { Operation } from '../dispatch/operation.js';
import type { Algorithm } from '../dispatch/provider.js';
import type { ProvenderError } from '../errors/error.js';
import { type Properties, parseProperties } from '../property/parse.js';
import { invalidProvider } from '../provider/guard.js';
import type { Provider } from '../provider/provider.js';
import { Implementation } from './implementation.js';
import { NameMap } from './name-map.js';

/** What a context's providers offer for one operation. It lasts until the context changes. */
export class Catalog<Functions> {
  /** Whether a provider must be asked again at the next fetch. */
  isVolatile = true;
  readonly #libctx: LibCtx;
  readonly #operation: Operation<Functions>;
  readonly #kept = new Map<Provider, Implementation<Functions>[]>();
  #all: Implementation<Functions>[] = [];
  #names = new NameMap();

  constructor(libctx: LibCtx, operation: Operation<Functions>) {
    this.#libctx = libctx;
    this.#operation = operation;
  }

  /** Asks the providers that it has no lasting answer from. They come in order of precedence. */
  refresh(providers: readonly Provider[], objectNames: readonly (readonly string[])[]): void {
    const all = providers.flatMap((provider) => this.#kept.get(provider) ?? this.#ask(provider));
    const names = new NameMap();
    for (const implementation of all) names.add(implementation.names);
    for (const aliases of objectNames) names.add(aliases);
    for (const implementation of all) implementation.aliases = names.group(implementation.names[0]) ?? new Set();
    this.#all = all;
    this.#names = names;
    this.isVolatile = this.#kept.size < providers.length;
  }

  /** The implementations of a name, or all of them, in order of precedence. */
  offers(name: string | undefined): readonly Implementation<Functions>[] {
    if (name === undefined) return this.#all;
    const group = this.#names.group(name);
    const related = this.#all.filter((implementation) => implementation.aliases === group);
    const named = related.filter(({ names }) => names.some((own) => own.toLowerCase() === name.toLowerCase()));
    // Somebody's wrong alias must not make a provider answer for one of its algorithms with another.
    const isOther = ({ provider, names }: Implementation): boolean =>
      named.some((match) => match.provider === provider && !match.names.some((own) => names.includes(own)));
    return related.filter((implementation) => named.includes(implementation) || !isOther(implementation));
  }

  #ask(provider: Provider): Implementation<Functions>[] {
    const operation = this.#operation;
    // A provider that wraps others lists them while it answers, and one of those may be doing the same.
    const question = `${operation.id}`;
    if (provider.answering.has(question)) return [];
    provider.answering.add(question);
    try {
      const answer = provider.queryOperation(operation.id);
      const found = answer ? this.#read(provider, answer.algorithms) : [];
      if (answer) provider.unqueryOperation(operation.id, answer.algorithms);
      if (!answer?.noCache) this.#kept.set(provider, found);
      return found;
    } finally {
      provider.answering.delete(question);
    }
  }

  #read(provider: Provider, algorithms: readonly Algorithm[]): Implementation<Functions>[] {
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
      return new Implementation({
        libctx: this.#libctx,
        operation: this.#operation,
        provider,
        algorithm,
        names,
        properties,
      });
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
