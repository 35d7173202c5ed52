import { OwnedState } from '../bytes/owned-state.js';

/** A keystream that is made a block at a time and used a byte at a time. */
export abstract class Keystream extends OwnedState {
  private readonly block: Uint8Array;
  /** How much of the last block has been used, or 0 if all of it. */
  private used = 0;

  constructor(blockSize: number) {
    super();
    this.block = new Uint8Array(blockSize);
  }

  /** XORs the next whole blocks of keystream with the input. The output is word-aligned, and may be the input. */
  protected abstract xorBlocks(input: Uint8Array, output: Uint8Array): void;

  /** Returns a new array of the input XORed with the keystream's next bytes. */
  update(input: Uint8Array): Uint8Array {
    const { block } = this;
    const output = new Uint8Array(input.length);
    const start = Math.min(input.length, (block.length - this.used) % block.length);
    const end = input.length - ((input.length - start) % block.length);
    if (end - start === input.length) this.xorBlocks(input, output);
    else if (end > start) {
      // Noble writes only to word-aligned arrays, so the whole blocks go to the front and are then moved.
      this.xorBlocks(input.subarray(start, end), output.subarray(0, end - start));
      if (start > 0) output.copyWithin(start, 0, end - start);
    }
    for (let at = 0; at < start; at++) output[at] = input[at] ^ block[this.used++];
    this.used %= block.length;
    if (end < input.length) this.xorBlocks(block.fill(0), block);
    for (let at = end; at < input.length; at++) output[at] = input[at] ^ block[this.used++];
    return output;
  }
}
