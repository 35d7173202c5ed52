import { OperationIds } from '../dispatch/ids.js';
import type { Operation } from '../dispatch/operation.js';
import { ProvenderError } from '../errors/error.js';

/** An operation, given as its class (`Digest`), its description, its number, or its name (`'digest'`). */
export type OperationRef<Functions = unknown> =
  { readonly operation: Operation<Functions> } | Operation<Functions> | number | keyof typeof OperationIds;

/** Describes an operation that is known only by its number or name, once for each, so that its fetches are cached. */
export function plainOperation(ref: number | string, known: Map<number, Operation>): Operation {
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
