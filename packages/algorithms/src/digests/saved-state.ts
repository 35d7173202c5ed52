import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, latin1ToBytes, ProvenderError, timingSafeEqual, wipe } from '@provender/core/provider';
import { BlockHash } from '../bytes/block-hash.js';

const CHECKSUM_LENGTH = 8;

const checksumOf = (bytes: Uint8Array): Uint8Array => sha256(bytes).subarray(0, CHECKSUM_LENGTH);

/**
 * A hash that can be saved. noble's cannot, because their state is not part of its API. The format is permanent: the
 * version 1, the digest's name and a zero byte; the length of the input in 8 bytes and the words of the state, all
 * big-endian; the input of the unfinished block; and the first 8 bytes of the SHA-256 of all that.
 */
export abstract class SerializableHash extends BlockHash {
  readonly name: string;

  constructor(name: string, blockSize: number, initialState: ArrayLike<number>) {
    super(blockSize, initialState);
    this.name = name;
  }

  serialize(): Uint8Array {
    const [length, state] = [new Uint8Array(8), this.stateBytes(false)];
    new DataView(length.buffer).setBigUint64(0, BigInt(this.length));
    const body = concatBytes([
      this.header(),
      length,
      state,
      this.pending.subarray(0, this.length % this.pending.length),
    ]);
    const saved = concatBytes([body, checksumOf(body)]);
    wipe(state, body);
    return saved;
  }

  /** Takes the state from what `serialize` returned, if that is given. */
  restore(saved: Uint8Array | undefined): this {
    if (!saved) return this;
    const refusal = (why: string): Error =>
      new ProvenderError('ERR_FORMAT_INVALID', `cannot restore ${this.name}: ${why}.`);
    const header = this.header();
    if (!timingSafeEqual(saved.subarray(0, header.length), header)) {
      throw refusal("these bytes are not this digest's state from serialize()");
    }
    const view = new DataView(saved.buffer, saved.byteOffset, saved.length);
    const stateAt = header.length + 8;
    const [pendingAt, end] = [stateAt + this.state.byteLength, saved.length - CHECKSUM_LENGTH];
    const length = end < pendingAt ? Number.NaN : Number(view.getBigUint64(header.length));
    const fits = Number.isSafeInteger(length) && end - pendingAt === length % this.pending.length;
    if (!fits || !timingSafeEqual(saved.subarray(end), checksumOf(saved.subarray(0, end)))) {
      throw refusal('the saved state is damaged');
    }
    this.length = length;
    for (let i = 0; i < this.state.length; i++) this.state[i] = view.getInt32(stateAt + 4 * i);
    this.pending.set(saved.subarray(pendingAt, end));
    return this;
  }

  private header(): Uint8Array {
    return latin1ToBytes(`\x01${this.name}\0`);
  }
}
