import type { Param } from '@provender/core';
import { wipe } from '@provender/core/provider';

/** Past this much input a context stays with the provider that it has. */
export const JOURNAL_SIZE = 65_536;

/** One call on a context. */
export interface Entry {
  readonly name: string;
  readonly args: readonly unknown[];
}

function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value);
}

function copy(value: unknown): unknown {
  if (isBytes(value)) return new Uint8Array(value);
  return Array.isArray(value)
    ? value.map((param: Param) => (isBytes(param.data) ? { ...param, data: copy(param.data) } : param))
    : value;
}

/** The calls that have shaped a context, kept so that another provider can be brought to the same state. */
export class Journal {
  /** Nothing once it has overflowed. */
  entries: Entry[] | undefined = [];
  #size = 0;

  record(name: string, args: readonly unknown[]): void {
    if (!this.entries) return;
    // Each call counts for a little, so that a stream of empty ones is bounded too.
    this.#size += 8;
    for (const arg of args) if (isBytes(arg)) this.#size += arg.length;
    if (this.#size > JOURNAL_SIZE) this.discard();
    else this.entries.push({ name, args: args.map(copy) });
  }

  clone(): Journal {
    const journal = new Journal();
    if (!this.entries) journal.discard();
    for (const { name, args } of this.entries ?? []) journal.record(name, args);
    return journal;
  }

  discard(): void {
    for (const { args } of this.entries ?? []) {
      for (const arg of args) {
        if (Array.isArray(arg)) for (const param of arg) wipe(param.data);
        else wipe(arg);
      }
    }
    this.entries = undefined;
  }
}
