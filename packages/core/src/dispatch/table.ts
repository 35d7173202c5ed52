/** A function in a dispatch table. Its real signature follows from its ID. */
// biome-ignore lint/suspicious/noExplicitAny: a table holds functions of every signature
export type DispatchFunction = (...args: any[]) => unknown;

/** Pairs of function ID and function: an `OSSL_DISPATCH` array. */
export type DispatchTable = readonly (readonly [id: number, fn: DispatchFunction])[];

/** Advanced: the ID of each function of a table, by name. */
export type FunctionIds<Functions> = { readonly [Name in keyof Functions]-?: number };

/** Advanced: builds a table from named functions, leaving out those that are `undefined`. */
export function writeTable<Functions>(ids: NoInfer<FunctionIds<Functions>>, functions: Functions): DispatchTable {
  const table: [number, DispatchFunction][] = [];
  for (const name in functions) if (functions[name]) table.push([ids[name], functions[name] as DispatchFunction]);
  return table;
}

/** Advanced: reads a table into named functions. Unknown IDs are ignored, and the first of a repeated ID holds. */
export function readTable<Functions>(
  ids: FunctionIds<Functions>,
  table: DispatchTable,
  wrap?: (fn: DispatchFunction, name: string) => DispatchFunction,
): Functions {
  const byId: (DispatchFunction | undefined)[] = [];
  for (const [id, fn] of table) byId[id] ??= fn;
  const functions: Record<string, DispatchFunction | undefined> = {};
  for (const name in ids) {
    const fn = byId[ids[name]];
    functions[name] = fn && wrap ? wrap(fn, name) : fn;
  }
  return functions as Functions;
}

export function isTable(table: unknown): table is DispatchTable {
  return (
    Array.isArray(table) &&
    table.every((entry) => Array.isArray(entry) && Number.isInteger(entry[0]) && typeof entry[1] === 'function')
  );
}
