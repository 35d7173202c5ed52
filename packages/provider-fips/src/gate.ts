import {
  type AlgorithmDefinition,
  type DispatchFunction,
  type DispatchTable,
  OperationIds,
  readTable,
  writeTable,
} from '@provender/core/provider';
import { testedSource } from './entropy.js';
import type { FipsModule } from './module.js';
import { type Functions, functionIds, operationOf } from './operations.js';
import { policeGeneration } from './policy/generation.js';
import { policeOperation } from './policy/operation.js';

/** These run in the error state too, so that secrets can still be wiped. */
const FREES = /^(free|genCleanup|uninstantiate)/;

/** These only describe an algorithm, and need not wait for its tests. */
const DESCRIBES = /^(query|[gs]ettable|genSettable|importTypes|exportTypes)/;

function policed(module: FipsModule, definition: AlgorithmDefinition, functions: Functions): Functions {
  const operation = operationOf(definition);
  if (operation === 'digest') return functions;
  if (operation === 'keymgmt') return policeGeneration(module, definition, functions);
  const watched = policeOperation(module, definition, functions);
  if (operation !== 'rand') return watched;
  return {
    ...watched,
    newctx: (provctx, parent, dispatch) => watched.newctx?.(provctx, parent, dispatch ?? testedSource(module)),
  };
}

function gatedTable(module: FipsModule, definition: AlgorithmDefinition): DispatchTable {
  const ids = functionIds[operationOf(definition)];
  const hasKeys = definition.operation >= OperationIds.keymgmt;
  const { runner } = module;
  let isTested = false;

  function gate(call: DispatchFunction, name: string): DispatchFunction {
    if (FREES.test(name)) return call;
    const isService = !DESCRIBES.test(name) && (hasKeys || name !== 'getParams');
    return (a, b, c, d, e, f) => {
      runner.requireOperational();
      if (!isService) return call(a, b, c, d, e, f);
      if (!isTested) module.testOnce(definition);
      isTested = true;
      const result = hasKeys ? module.withGenerator(() => call(a, b, c, d, e, f)) : call(a, b, c, d, e, f);
      // A test may have failed on the way, inside something that catches exceptions.
      runner.requireSound();
      return result;
    };
  }

  const functions = policed(module, definition, readTable<Functions>(ids, definition.table()));
  const gated = Object.entries(functions).map(([name, call]) => [name, call && gate(call, name)]);
  return writeTable<Functions>(ids, Object.fromEntries(gated));
}

/** An algorithm as the application gets it: behind the error state, its self-tests and the policy, in that order. */
export function gated(module: FipsModule, definition: AlgorithmDefinition): AlgorithmDefinition {
  let table: DispatchTable | undefined;
  return { ...definition, table: () => (table ??= gatedTable(module, definition)) };
}
