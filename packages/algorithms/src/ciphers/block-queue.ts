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

  /** Returns a new array of the whole blocks so far, holding back at least `reserve` bytes (at most a block and one). */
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

  /** Like `push`, for a reader that does not change or keep the blocks, so that most need not be copied. */
  feed(bytes: Uint8Array, read: (blocks: Uint8Array) => void): void {
    const start = Math.min(bytes.length, (this.blockSize - this.length) % this.blockSize);
    const end = bytes.length - ((bytes.length - start) % this.blockSize);
    if (start > 0) {
      const first = this.push(bytes.subarray(0, start));
      read(first);
      first.fill(0);
    }
    if (end > start) read(bytes.subarray(start, end));
    this.total += end - start;
    if (end < bytes.length) this.push(bytes.subarray(end));
  }

  /** Returns a new array of the bytes that are held back. */
  drain(): Uint8Array {
    const rest = this.pending.slice(0, this.length);
    this.length = 0;
    return rest;
  }
}
