import { OperationIds } from '../dispatch/ids.js';
import type { Operation } from '../dispatch/operation.js';
import { ProvenderError } from '../errors/error.js';
import type { Implementation } from './implementation.js';
import { Method, type MethodClass } from './method.js';

/** An operation, given as its class (`Digest`), its description, its number, or its name (`'digest'`). */
export type OperationRef<Functions = unknown> =
  { readonly operation: Operation<Functions> } | Operation<Functions> | number | keyof typeof OperationIds;

/** Returns the description of an operation. `known` caches those that were made for a number or a name. */
export function operationOf<Functions>(
  ref: OperationRef<Functions>,
  known: Map<number, Operation>,
): Operation<Functions> {
  if (typeof ref === 'function' || (typeof ref === 'object' && ref !== null)) {
    return 'operation' in ref ? ref.operation : ref;
  }
  return plainOperation(ref, known) as Operation<Functions>;
}

/** Returns an implementation as an instance of the class that the fetch named, or as a `Method`. */
export function methodOf(ref: OperationRef, implementation: Implementation): unknown {
  if (!implementation.provider.serving) throw implementation.provider.refusal();
  // The table is checked here, so that a broken one fails the fetch and not its first use.
  void implementation.functions;
  return new (typeof ref === 'function' ? (ref as MethodClass<unknown, unknown>) : Method)(implementation);
}

/** Describes an operation that is known only by its number or name, once for each, so that its fetches are cached. */
function plainOperation(ref: number | string, known: Map<number, Operation>): Operation {
  const [name, id] = Object.entries(OperationIds).find(([key, value]) => key === ref || value === ref) ?? [
    `operation ${ref}`,
    ref,
  ];
  if (typeof id !== 'number' || !Number.isInteger(id)) {
    const names = Object.keys(OperationIds).join(', ');
    throw new ProvenderError(
      'ERR_INVALID_ARGUMENT',
      `an operation is a class such as Digest, a number, or one of ${names}.`,
    );
  }
  const operation = known.get(id) ?? { id, name, ids: {} };
  if (known.size < 256) known.set(id, operation);
  return operation;
}
