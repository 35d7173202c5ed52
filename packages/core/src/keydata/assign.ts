import type { Task } from '../async/task.js';
import type { Implementation } from '../context/implementation.js';
import { Select } from '../dispatch/key-manager.js';
import type { Operation } from '../dispatch/operation.js';
import { wrongArgument } from '../errors/arguments.js';
import { isProvenderError, ProvenderError } from '../errors/error.js';
import { queryText } from '../property/match.js';
import { parseQuery } from '../property/parse.js';
import type { HasKeyHandle, KeyHandle } from './key-handle.js';

/** Something that can be done with a key. */
export interface KeyUse<Functions> {
  readonly operation: Operation<Functions>;
  /** For messages: "sign". */
  readonly verb: string;
  readonly isPrivate: boolean;
  isOffered(functions: Functions): unknown;
}

/** An implementation, and the key as its provider knows it. */
export interface Routed<Functions> {
  readonly implementation: Implementation<Functions>;
  readonly keydata: unknown;
  readonly handle: KeyHandle;
}

/** Failures that mean "this provider cannot take the key", after which the next one is tried. */
const CANNOT_MOVE = ['ERR_KEY_MISMATCH', 'ERR_KEY_NOT_EXPORTABLE', 'ERR_UNSUPPORTED', 'ERR_ASYNC_ONLY'];

export function handleOf(key: HasKeyHandle, what = 'the key'): KeyHandle {
  if (!key?.handle) throw wrongArgument(what, 'a Key', key);
  return key.handle;
}

/** Checks that a key has the part that a use needs, and gives the selection to hand over: no more than that. */
export function neededPart(
  handle: KeyHandle,
  { isPrivate, verb }: Pick<KeyUse<unknown>, 'isPrivate' | 'verb'>,
): number {
  if (handle.has(isPrivate ? Select.privateKey : Select.publicKey)) {
    return isPrivate ? Select.all : Select.publicKey | Select.allParameters;
  }
  const message = `cannot ${verb}: this ${handle.manager.names[0]} key has no ${isPrivate ? 'private' : 'public'} part.`;
  throw new ProvenderError('ERR_KEY_INCOMPLETE', message);
}

function operationNames({ manager }: KeyHandle, operation: Operation): readonly string[] {
  const name = manager.functions.queryOperationName?.(operation.id);
  return name ? [name] : manager.names;
}

/** Chooses who does something with a key: its holder if the query allows, else the best that the key can move to. */
export function* route<Functions>(
  handle: KeyHandle,
  use: KeyUse<Functions>,
  query: string | undefined,
  canWait: boolean,
): Task<Routed<Functions>> {
  const { libctx, manager } = handle;
  const selection = neededPart(handle, use);
  const names = operationNames(handle, use.operation);
  let matching: readonly Implementation<Functions>[] = [];
  for (let i = 0; i < names.length && matching.length === 0; i++) {
    matching = libctx.candidates(use.operation, names[i], query ?? handle.query);
  }
  const able = matching.filter((candidate) => use.isOffered(candidate.functions));
  if (able.length === 0 && query === undefined && handle.query !== undefined) {
    // `provider=NAME` said where to keep the key. What that provider cannot do, another may.
    const clauses = parseQuery(handle.query);
    const rest = clauses.filter(({ name, operator }) => name !== 'provider' || operator !== '=');
    if (rest.length < clauses.length) return yield* route(handle, use, queryText(rest), canWait);
  }
  const holder = able.find((candidate) => candidate.provider === manager.provider && (canWait || !candidate.isAsync));
  if (holder) return { implementation: holder, keydata: handle.keydata, handle };

  let refusal: unknown;
  for (const implementation of able) {
    if (implementation.provider === manager.provider || (implementation.isAsync && !canWait)) continue;
    try {
      return { implementation, keydata: yield* handle.keydataFor(implementation, selection), handle };
    } catch (error) {
      if (!isProvenderError(error) || !CANNOT_MOVE.includes(error.code)) throw error;
      refusal ??= error;
    }
  }
  if (!canWait) able.find((candidate) => candidate.isAsync)?.requireSync();
  if (refusal) throw refusal;
  if (matching.length > 0) throw matching[0].unsupported(use.verb);
  const { summary } = libctx.explain(use.operation, names[0], query ?? handle.query);
  throw new ProvenderError('ERR_FETCH_UNSUPPORTED', `cannot ${use.verb} with this ${manager.names[0]} key: ${summary}`);
}

/** Gives a key to an implementation that the caller fetched. */
export function* routeTo<Functions>(
  handle: KeyHandle,
  use: KeyUse<Functions>,
  implementation: Implementation<Functions>,
  canWait: boolean,
): Task<Routed<Functions>> {
  if (!canWait) implementation.requireSync();
  if (!use.isOffered(implementation.functions)) throw implementation.unsupported(use.verb);
  const types = (implementation.functions as { queryKeyTypes?(): readonly string[] }).queryKeyTypes?.() ?? [];
  const fits =
    operationNames(handle, use.operation).some((name) => implementation.is(name)) ||
    types.some((type) => handle.manager.is(type));
  if (!fits) {
    throw new ProvenderError(
      'ERR_KEY_MISMATCH',
      `${implementation.subject} does not take ${handle.manager.names[0]} keys.`,
    );
  }
  return { implementation, keydata: yield* handle.keydataFor(implementation, neededPart(handle, use)), handle };
}

/** Finds who will do something with a key. `Key` routes by query, and a fetched algorithm routes to itself. */
export type Router = <Functions>(use: KeyUse<Functions>) => Task<Routed<Functions>>;

export function routerTo(implementation: Implementation, key: HasKeyHandle, canWait: boolean): Router {
  return <Functions>(use: KeyUse<Functions>) =>
    routeTo(handleOf(key), use, implementation as Implementation<Functions>, canWait);
}

/** Gives a second key, a peer's or a sender's, to the provider that was chosen for the first. */
export function* routeOther(
  routed: Routed<unknown>,
  other: HasKeyHandle,
  use: Pick<KeyUse<unknown>, 'isPrivate' | 'verb'>,
): Task<unknown> {
  const handle = handleOf(other, 'the other key');
  if (!isSameType(routed.handle, handle)) {
    const [own, theirs] = [routed.handle, handle].map(({ manager }) => manager.names[0]);
    throw new ProvenderError('ERR_KEY_MISMATCH', `cannot ${use.verb} with keys of two types, ${own} and ${theirs}.`);
  }
  return yield* handle.keydataFor(routed.implementation, neededPart(handle, use));
}

export function isSameType(a: KeyHandle, b: KeyHandle): boolean {
  return b.manager.names.some((name) => a.manager.is(name));
}
