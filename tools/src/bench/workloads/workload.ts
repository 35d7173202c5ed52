import type { LibCtx } from 'provender';
import type { Contender } from '../row.js';

/** Every library's implementation of a job, with the same inputs. */
export interface Competitors {
  ours(libctx: LibCtx): Contender;
  readonly node?: readonly Contender[];
  readonly noble?: Contender;
  /** The first is the library that provider-wasm uses for it. */
  readonly wasm?: readonly Contender[];
  readonly forge?: Contender;
  readonly expected?: unknown;
}

/** The contexts that are measured: the default provider alone, `createLibCtx()`, and provider-wasm alone. */
export type ContextName = 'default' | 'standard' | 'wasm';

/** A job that several sections time. */
export interface Workload {
  readonly name: string;
  readonly group: string;
  /** The size of its message in bytes, if the workload is timed at several sizes. */
  readonly size?: number;
  readonly contexts: readonly ContextName[];
  competitors(): Competitors | Promise<Competitors>;
}

export const EVERY_CONTEXT: readonly ContextName[] = ['default', 'standard', 'wasm'];
export const NOT_WASM: readonly ContextName[] = ['default', 'standard'];

export function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += 65_536) crypto.getRandomValues(bytes.subarray(at, at + 65_536));
  return bytes;
}

/** A workload for each size of message. */
export function atEachSize(
  common: Pick<Workload, 'name' | 'group' | 'contexts'>,
  competitors: (message: Uint8Array) => Competitors | Promise<Competitors>,
): Workload[] {
  return Object.entries({ '64 B': 64, '1 KiB': 1024, '1 MiB': 2 ** 20 }).map(([label, size]) => ({
    ...common,
    name: `${common.name}, ${label}`,
    size,
    competitors: () => competitors(randomBytes(size)),
  }));
}
