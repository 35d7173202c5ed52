import { type CipherStart, type CipherValues, decryptFailed, wipe } from '@provender/core/provider';
import type { BlockCipher } from '../block-cipher.js';
import { BlockQueue } from '../block-queue.js';
import { wrongDataLength } from '../cipher-run.js';
import { ModeRun } from './mode.js';

/** RFC 5652, 6.3. Every byte is examined, whatever the padding claims. */
function unpad(block: Uint8Array): Uint8Array {
  const count = block[block.length - 1];
  let wrong = ((count - 1) | (block.length - count)) >> 31;
  for (let i = 0; i < block.length; i++) wrong |= ((i - count) >> 31) & (block[block.length - 1 - i] ^ count);
  const message = wrong === 0 ? block.slice(0, block.length - count) : undefined;
  wipe(block);
  if (!message) throw decryptFailed();
  return message;
}

/** A mode that takes whole blocks, and pads the last unless "padding" is off. */
export abstract class PaddedRun extends ModeRun {
  protected readonly blockSize: number;
  private readonly queue: BlockQueue;

  constructor(cipher: BlockCipher, start: CipherStart, blockSize: number) {
    super(cipher, start);
    this.blockSize = blockSize;
    this.queue = new BlockQueue(blockSize);
  }

  /** Works in place, and returns its argument. */
  protected abstract cryptBlocks(blocks: Uint8Array): Uint8Array;

  update(bytes: Uint8Array, { padding = true }: CipherValues): Uint8Array {
    return this.cryptBlocks(this.queue.push(bytes, padding && !this.encrypting ? 1 : 0));
  }

  final({ padding = true }: CipherValues): Uint8Array {
    const { blockSize, queue } = this;
    if (padding && this.encrypting) {
      const count = blockSize - (queue.total % blockSize);
      return this.cryptBlocks(queue.push(new Uint8Array(count).fill(count)));
    }
    const rest = queue.drain();
    if (padding ? rest.length !== blockSize : rest.length % blockSize !== 0) {
      wipe(rest);
      const what = padding ? 'decryption with padding' : 'a block mode without padding';
      throw wrongDataLength(what, `${padding ? 'one or more ' : ''}whole blocks of ${blockSize} bytes`, queue.total);
    }
    this.cryptBlocks(rest);
    return padding ? unpad(rest) : rest;
  }
}
