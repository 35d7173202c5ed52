import { OwnedState } from './owned-state.js';

/** A keystream that is made a block at a time and used a byte at a time. */
export abstract class Keystream extends OwnedState {
  private readonly block: Uint8Array;
  /** How much of the last block has been used, or 0 if all of it. */
  private used = 0;

  constructor(blockSize: number) {
    super();
    this.block = new Uint8Array(blockSize);
  }

  /** XORs the next whole blocks of keystream with the input. The output may be the same array. */
  protected abstract xorBlocks(input: Uint8Array, output: Uint8Array): void;

  /** Returns a new array of the input XORed with the keystream's next bytes. */
  update(input: Uint8Array): Uint8Array {
    const { block } = this;
    const output = new Uint8Array(input.length);
    let at = 0;
    for (; this.used > 0 && at < input.length; at++) {
      output[at] = input[at] ^ block[this.used];
      this.used = (this.used + 1) % block.length;
    }
    const end = input.length - ((input.length - at) % block.length);
    if (end - at === input.length) this.xorBlocks(input, output);
    else if (end > at) this.xorBlocks(input.subarray(at, end), output.subarray(at, end));
    if (end < input.length) this.xorBlocks(block.fill(0), block);
    for (at = end; at < input.length; at++) output[at] = input[at] ^ block[this.used++];
    return output;
  }
}
