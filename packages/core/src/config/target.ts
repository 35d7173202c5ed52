import type { Operation } from '../dispatch/operation.js';
import type { DispatchTable } from '../dispatch/table.js';
import type { Limits } from '../errors/limits.js';
import type { Provider } from '../provider/provider.js';
import type { ProviderRegistry } from '../provider/registry.js';

/** A fetched algorithm, as far as a config needs to know it. */
export interface Fetched<Functions> {
  readonly implementation: {
    readonly functions: Functions;
    readonly dispatch: DispatchTable;
    readonly provctx: unknown;
    readonly subject: string;
    requireSync(): unknown;
  };
}

/** The members of a `LibCtx` that a config reads and changes. */
export interface ConfigTarget {
  readonly registry: ProviderRegistry;
  readonly limits: Limits;
  readonly hooks: { random?: ((length: number) => Uint8Array) | undefined };
  readonly defaultProperties: string;
  setDefaultProperties(query: string): unknown;
  addNames(names: readonly string[]): unknown;
  load(name: string): Promise<Provider>;
  findProvider(name: string): Provider | undefined;
  fetch<Functions>(operation: Operation<Functions>, name: string, query?: string): Fetched<Functions>;
  memo<T>(compute: () => T): T;
  warn(code: `WARN_${string}`, message: string): void;
}
