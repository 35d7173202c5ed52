import type { LibCtx } from 'provender';
import type { Contender } from '../row.js';

/** Everyone who can do a job, with the same inputs. */
export interface Field {
  ours(libctx: LibCtx): Contender;
  readonly node?: readonly Contender[];
  readonly noble?: Contender;
  /** The first is the library that provider-wasm uses for it. */
  readonly wasm?: readonly Contender[];
  readonly forge?: Contender;
  readonly expected?: unknown;
}

/** The contexts that are measured: the default provider alone, `createLibCtx()`, and provider-wasm alone. */
export type Subject = 'default' | 'standard' | 'wasm';

/** A job that several sections time. */
export interface Workload {
  readonly name: string;
  readonly group: string;
  /** Of its message, in bytes, if that is what is varied. */
  readonly size?: number;
  readonly subjects: readonly Subject[];
  field(): Field | Promise<Field>;
}

export const EVERY_SUBJECT: readonly Subject[] = ['default', 'standard', 'wasm'];
export const NOT_WASM: readonly Subject[] = ['default', 'standard'];

export function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += 65_536) crypto.getRandomValues(bytes.subarray(at, at + 65_536));
  return bytes;
}

/** A workload for each size of message. */
export function atEachSize(
  common: Pick<Workload, 'name' | 'group' | 'subjects'>,
  field: (message: Uint8Array) => Field | Promise<Field>,
): Workload[] {
  return Object.entries({ '64 B': 64, '1 KiB': 1024, '1 MiB': 2 ** 20 }).map(([label, size]) => ({
    ...common,
    name: `${common.name}, ${label}`,
    size,
    field: () => field(randomBytes(size)),
  }));
}
