import { OwnedState } from './owned-state.js';

/** The base of the hashes and MACs that noble lacks or cannot copy. It cuts input into blocks, and holds words of state. */
export abstract class BlockHash extends OwnedState {
  protected readonly state: Int32Array;
  protected readonly pending: Uint8Array;
  /** Bytes of input so far. */
  protected length = 0;

  constructor(blockSize: number, initialState: ArrayLike<number>) {
    super();
    this.state = new Int32Array(initialState);
    this.pending = new Uint8Array(blockSize);
  }

  /** Mixes the block at an offset into the state. */
  protected abstract compress(bytes: Uint8Array, offset: number): void;

  /** Override this where a run of blocks is faster than one at a time. */
  protected compressAll(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start, size = this.pending.length; at < end; at += size) this.compress(bytes, at);
  }

  update(bytes: Uint8Array): void {
    const { pending } = this;
    const blockSize = pending.length;
    const used = this.length % blockSize;
    let offset = 0;
    this.length += bytes.length;
    if (used > 0) {
      offset = Math.min(blockSize - used, bytes.length);
      pending.set(bytes.subarray(0, offset), used);
      if (used + offset < blockSize) return;
      this.compress(pending, 0);
    }
    const end = bytes.length - ((bytes.length - offset) % blockSize);
    if (end > offset) this.compressAll(bytes, offset, end);
    if (end < bytes.length) pending.set(bytes.subarray(end));
  }

  /** Merkle-Damgård strengthening: a 1 bit, zeros, and the length in bits in a field of `fieldSize` bytes. */
  protected padWithLength(fieldSize: number, isLittleEndian: boolean): void {
    const blockSize = this.pending.length;
    const padding = new Uint8Array(blockSize - ((this.length + fieldSize) % blockSize) + fieldSize);
    padding[0] = 0x80;
    new DataView(padding.buffer).setBigUint64(padding.length - 8, BigInt(this.length) * 8n, isLittleEndian);
    this.update(padding);
  }

  protected stateBytes(isLittleEndian: boolean): Uint8Array {
    const bytes = new Uint8Array(this.state.byteLength);
    for (let i = 0; i < bytes.length; i++) bytes[i] = this.state[i >> 2] >>> (8 * ((isLittleEndian ? i : ~i) & 3));
    return bytes;
  }
}
