import { type Implementation, isProvenderError, type LibCtx, type Operation, type Param } from '@provender/core';
import type { DispatchFunction, Route } from '@provender/core/provider';
import { fastProviders, portableProviders, smallestMessage } from './speeds.js';

/** A table's functions by name. Calls are only passed on, so their signatures do not matter here. */
export type Functions = Readonly<Record<string, DispatchFunction | undefined>>;

/** One implementation that calls can be sent to. */
export interface Lane {
  readonly implementation: Implementation<Functions>;
  readonly functions: Functions;
  readonly provctx: unknown;
  /** The smallest whole message that it gets. */
  readonly from: number;
  /** Params that the last lane has and this one would ignore. */
  readonly unsettable: ReadonlySet<string>;
  readonly ungettable: ReadonlySet<string>;
}

export function isUnsupported(error: unknown): boolean {
  return isProvenderError(error, 'ERR_UNSUPPORTED');
}

const ORDER = [...fastProviders, ...portableProviders];

function clausesOf(query: string): string[] {
  const clauses = query.match(/(?:"[^"]*"|'[^']*'|[^,])+/g) ?? [];
  return clauses.filter((clause) => !/^\??\s*provider\s*=\s*(["']?)auto\1$/i.test(clause));
}

/** The siblings that a query allows, the fastest first. An optional clause that some of them meet rules out the rest. */
export function siblingsFor(
  siblings: LibCtx,
  operation: Operation<Functions>,
  name: string,
  query: string,
): Implementation<Functions>[] {
  const matching = (clauses: readonly string[]): Implementation<Functions>[] =>
    siblings
      .candidates(operation, name, clauses.join(','))
      .filter(({ provider, isAsync }) => ORDER.includes(provider.name) && !isAsync);
  let clauses = clausesOf(query);
  for (const [index, clause] of clauses.entries()) {
    const stricter = clauses.with(index, clause.slice(1));
    if (clause.startsWith('?') && matching(stricter).length > 0) clauses = stricter;
  }
  const sorted = matching(clauses).sort((a, b) => ORDER.indexOf(a.provider.name) - ORDER.indexOf(b.provider.name));
  const portable = sorted.findIndex(({ provider }) => portableProviders.includes(provider.name));
  return portable < 0 ? sorted : sorted.slice(0, portable + 1);
}

function keysOf({ functions, provctx }: Implementation<Functions>, describers: readonly string[]): string[] {
  return describers
    .flatMap((name) => (functions[name]?.(undefined, provctx) as Param[] | undefined) ?? [])
    .map(({ key }) => key);
}

export function toLanes(implementations: readonly Implementation<Functions>[]): Lane[] {
  const last = implementations[implementations.length - 1];
  return implementations.map((implementation) => {
    const lacking = (...describers: string[]): Set<string> => {
      const own = keysOf(implementation, describers);
      return new Set(keysOf(last, describers).filter((key) => !own.includes(key)));
    };
    return {
      implementation,
      functions: implementation.functions,
      provctx: implementation.provctx,
      from: smallestFor(implementation, implementation === last),
      unsettable: lacking('settableCtxParams', 'genSettableParams'),
      ungettable: lacking('gettableCtxParams'),
    };
  });
}

/** Whether a value is a list of params with one of the keys. */
export function mentions(value: unknown, keys: ReadonlySet<string>): boolean {
  return keys.size > 0 && Array.isArray(value) && value.some((param: Param) => keys.has(param.key));
}

function smallestFor(implementation: Implementation<Functions>, isLast: boolean): number {
  return isLast ? 0 : smallestMessage(implementation.provider.name, implementation.names[0]);
}

/** The lanes as `explain` shows them. */
export function describeLanes(implementations: readonly Implementation<Functions>[]): Route[] {
  const sizes = implementations.map((each, index) => smallestFor(each, index === implementations.length - 1));
  return implementations.map(({ provider }, index) => {
    const before = implementations[index - 1];
    const cases = [
      sizes[index] > 0 && `streams and messages from ${sizes[index]} bytes`,
      before && sizes[index - 1] > sizes[index] && `messages under ${sizes[index - 1]} bytes`,
      before && `what ${before.provider.name} cannot take`,
    ];
    return { when: cases.filter(Boolean).join(', and ') || 'every call that it can take', provider: provider.name };
  });
}
