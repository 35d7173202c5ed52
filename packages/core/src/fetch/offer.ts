import type { Operation } from '../dispatch/operation.js';
import type { Algorithm, Route } from '../dispatch/provider.js';
import type { ProvenderError } from '../errors/error.js';
import type { Properties } from '../property/parse.js';
import type { Provider } from '../provider/provider.js';

/** One entry of a provider's list of algorithms, with its names and properties parsed. */
export interface CatalogEntry<Functions = unknown> {
  readonly operation: Operation<Functions>;
  readonly provider: Provider;
  readonly algorithm: Algorithm;
  readonly names: readonly string[];
  /** The parser's error, if the property definition is malformed. */
  readonly properties: Properties | ProvenderError;
  /** Returns whether this entry is among those that the catalog finds under a name. */
  isNamed(name: string): boolean;
}

/** An algorithm of a provider, as far as choosing among algorithms needs to know it. `Implementation` is one. */
export interface Offer {
  readonly provider: Provider;
  readonly algorithm: Algorithm;
  readonly names: readonly string[];
  readonly properties: Properties;
  readonly isAsync: boolean;
  readonly routes: readonly Route[] | undefined;
  /** Returns the offer as it would serve a query, or `undefined` if it declines the query. */
  forQuery(query: string): this | undefined;
}
