import { concatBytes, wipe } from '@provender/core/provider';
import type { CipherEnd, CipherJob } from '@provender/rules/ciphers';
import type { Mode } from '../block-cipher.js';
import { BlockQueue } from '../block-queue.js';
import { CbcStream, chainBlocks } from './basic.js';

class CtsStream extends CbcStream {
  private readonly queue = new BlockQueue();

  override update(bytes: Uint8Array, { encrypting }: CipherJob): Uint8Array {
    return chainBlocks(this.cipher, encrypting, this.chain, this.queue.push(bytes, 17));
  }

  final({ encrypting, length, settings: { cts_mode } }: CipherJob): CipherEnd {
    const rest = this.queue.drain();
    if (length === 16) return { output: chainBlocks(this.cipher, encrypting, this.chain, rest) };
    const swapped = cts_mode === 'CS3' || (cts_mode === 'CS2' && rest.length < 32);
    return { output: encrypting ? this.encryptEnd(rest, swapped) : this.decryptEnd(rest, swapped) };
  }

  private encryptEnd(rest: Uint8Array, swapped: boolean): Uint8Array {
    const blocks = new Uint8Array(32);
    blocks.set(rest);
    wipe(rest);
    chainBlocks(this.cipher, true, this.chain, blocks);
    const cut = blocks.subarray(0, rest.length - 16);
    const last = blocks.subarray(16);
    return concatBytes(swapped ? [last, cut] : [cut, last]);
  }

  private decryptEnd(rest: Uint8Array, swapped: boolean): Uint8Array {
    const cut = swapped ? rest.subarray(16) : rest.subarray(0, -16);
    const last = swapped ? rest.subarray(0, 16) : rest.subarray(-16);
    // The last plaintext block was filled with zeros, so its decryption ends with the bytes that were stolen.
    const blocks = concatBytes([last, last]);
    this.cipher.decrypt(blocks, 0);
    blocks.set(cut);
    const plaintext = chainBlocks(this.cipher, false, this.chain, blocks).slice(0, rest.length);
    wipe(blocks);
    return plaintext;
  }
}

/** CBC with ciphertext stealing, for 16-byte blocks: the addendum to SP 800-38A. */
export const cts: Mode = (algorithm) => ({ start: (key, job) => new CtsStream(algorithm(key, job.settings), job.iv) });
