import type { Implementation } from '../context/implementation.js';
import { digestOperation } from '../dispatch/digest.js';
import type { Operation } from '../dispatch/operation.js';
import { cipherOperation, kdfOperation, macOperation } from '../dispatch/symmetric.js';
import { type DispatchFunction, type DispatchTable, writeTable } from '../dispatch/table.js';
import { queryText } from '../property/match.js';
import { type Clause, parseQuery } from '../property/parse.js';
import { type AlgorithmDefinition, defineAlgorithm } from './definition.js';
import type { ProviderContext } from './provider-context.js';

type Functions = Record<string, DispatchFunction | undefined>;

/** Is called with each function of a wrapped table and its name. Returns a replacement, or `undefined` to keep it. */
export type Interceptor = (
  call: DispatchFunction,
  name: string,
  target: Implementation,
) => DispatchFunction | undefined;

/** Operations on keys are left out: one provider's wrappers would hand a key of one sibling to another. */
const WRAPPED: readonly unknown[] = [digestOperation, cipherOperation, macOperation, kdfOperation];

/** `provider=NAME` has chosen the wrapper, and would rule out all that it wraps. */
function choosesWrapper({ name, operator, optional }: Clause): boolean {
  return name === 'provider' && operator === '=' && !optional;
}

function wrapTable(
  provider: ProviderContext,
  target: Implementation<Functions>,
  intercept: Interceptor,
): DispatchTable {
  const functions: Functions = {};
  for (const [name, original] of Object.entries(target.functions)) {
    if (!original) continue;
    const call: DispatchFunction = (...args) =>
      original(...args.map((arg) => (arg === provider ? target.provctx : arg)));
    functions[name] = intercept(call, name, target) ?? call;
  }
  return writeTable(target.operation.ids, functions);
}

function wrap(
  provider: ProviderContext,
  offer: Implementation<Functions>,
  intercept: Interceptor,
): AlgorithmDefinition {
  const { operation, names, algorithm } = offer;
  const kept = parseQuery(algorithm.properties ?? '').filter(({ name }) => name !== 'provider');
  const spec = { names, description: algorithm.description, properties: queryText(kept) || undefined };
  return {
    ...defineAlgorithm(operation.id, spec, () => wrapTable(provider, offer, intercept)),
    forQuery(_, query) {
      const passedOn = queryText(parseQuery(query).filter((clause) => !choosesWrapper(clause)));
      const target = provider.siblings
        .candidates(operation, names[0], passedOn)
        .find((found) => found.provider === offer.provider && found.algorithm.properties === algorithm.properties);
      if (!target) return undefined;
      let table: DispatchTable | undefined;
      return {
        get dispatch() {
          table ??= wrapTable(provider, target, intercept);
          return table;
        },
        routes: [{ when: 'every call', provider: target.provider.name }],
      };
    },
  };
}

/**
 * Returns a wrapper of each digest, cipher, MAC or KDF that the other providers offer, for `algorithms` in `defineProvider`.
 * Each has the names and properties of what it wraps, except `provider`, and declines a query that rules the
 * wrapped algorithm out. For other operations the list is empty.
 */
export function wrapAlgorithms(
  provider: ProviderContext,
  operationId: number,
  intercept: Interceptor,
): AlgorithmDefinition[] {
  const operation = (WRAPPED as readonly Operation<Functions>[]).find(({ id }) => id === operationId);
  if (!operation) return [];
  // A definition that does not parse has no properties. Fetching it from its own provider reports that.
  const offers = provider.siblings
    .offers(operation)
    .filter(({ properties, algorithm }) => properties.size > 0 || !algorithm.properties);
  return offers.map((offer) => wrap(provider, offer, intercept));
}
