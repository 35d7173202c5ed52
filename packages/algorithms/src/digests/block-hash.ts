/** The base of the hashes that noble lacks. It cuts input into blocks, and holds the rest of the state as words. */
export abstract class BlockHash {
  protected readonly state: Int32Array;
  protected readonly pending: Uint8Array;
  /** Bytes of input so far. */
  protected length = 0;

  constructor(blockSize: number, initialState: ArrayLike<number>) {
    this.state = Int32Array.from(initialState);
    this.pending = new Uint8Array(blockSize);
  }

  protected abstract compress(bytes: Uint8Array, offset: number): void;

  /** Returns a new hash of the same kind, with no input yet. Override it if the constructor takes arguments. */
  protected blank(): BlockHash {
    return new (this.constructor as new () => BlockHash)();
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
    for (; offset + blockSize <= bytes.length; offset += blockSize) this.compress(bytes, offset);
    pending.set(bytes.subarray(offset));
  }

  clone(): this {
    const copy = this.blank();
    copy.state.set(this.state);
    copy.pending.set(this.pending);
    copy.length = this.length;
    return copy as this;
  }

  destroy(): void {
    this.state.fill(0);
    this.pending.fill(0);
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
