import { OwnedState } from './owned-state.js';

/** Regroups a stream into whole blocks. */
export class BlockQueue extends OwnedState {
  private readonly blockSize: number;
  private readonly pending: Uint8Array;
  private length = 0;
  /** Bytes pushed so far. */
  total = 0;

  constructor(blockSize: number) {
    super();
    this.blockSize = blockSize;
    this.pending = new Uint8Array(2 * blockSize);
  }

  /** A new array of the blocks that are ready, but for `reserve` bytes (a block and one at most) that the end needs. */
  push(bytes: Uint8Array, reserve = 0): Uint8Array {
    const { pending, length } = this;
    const spare = Math.max(0, length + bytes.length - reserve);
    const blocks = new Uint8Array(spare - (spare % this.blockSize));
    const old = Math.min(length, blocks.length);
    const fresh = blocks.length - old;
    for (let i = 0; i < old; i++) blocks[i] = pending[i];
    if (fresh > 0) blocks.set(fresh === bytes.length ? bytes : bytes.subarray(0, fresh), old);
    pending.copyWithin(0, old, length);
    this.length -= old;
    for (let i = fresh; i < bytes.length; i++) pending[this.length++] = bytes[i];
    this.total += bytes.length;
    return blocks;
  }

  /** A new array of what is left. */
  drain(): Uint8Array {
    const rest = this.pending.slice(0, this.length);
    this.length = 0;
    return rest;
  }
}
