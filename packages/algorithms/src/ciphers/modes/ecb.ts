import { defineMode, type Mode } from './mode.js';
import { PaddedRun } from './padded.js';

class EcbRun extends PaddedRun {
  protected cryptBlocks(blocks: Uint8Array): Uint8Array {
    for (let at = 0; at < blocks.length; at += this.blockSize) this.cryptBlock(blocks, at);
    return blocks;
  }
}

/** SP 800-38A, 6.1. */
export const ecb: Mode = (names, algorithm) =>
  defineMode(names, algorithm, {
    mode: 'ecb',
    blockSize: algorithm.blockSize,
    create: (cipher, start) => new EcbRun(cipher, start, algorithm.blockSize),
  });
