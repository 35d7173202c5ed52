import { OwnedState } from '../bytes/owned-state.js';

/** Regroups a stream into whole blocks of 16 bytes. */
export class BlockQueue extends OwnedState {
  private readonly pending = new Uint8Array(32);
  private length = 0;

  /** Returns a new array of the whole blocks so far, holding back at least `reserve` bytes (at most a block and one). */
  push(bytes: Uint8Array, reserve = 0): Uint8Array {
    const { pending, length } = this;
    const spare = Math.max(0, length + bytes.length - reserve);
    const blocks = new Uint8Array(spare - (spare % 16));
    const old = Math.min(length, blocks.length);
    const fresh = blocks.length - old;
    for (let i = 0; i < old; i++) blocks[i] = pending[i];
    if (fresh > 0) blocks.set(fresh === bytes.length ? bytes : bytes.subarray(0, fresh), old);
    pending.copyWithin(0, old, length);
    this.length -= old;
    for (let i = fresh; i < bytes.length; i++) pending[this.length++] = bytes[i];
    return blocks;
  }

  /** Returns a new array of the bytes that are held back. */
  drain(): Uint8Array {
    const rest = this.pending.slice(0, this.length);
    this.length = 0;
    return rest;
  }
}
