import { type Answers, type CipherValues, concatBytes, copyBytes, param, wipe } from '@provender/core/provider';
import { BlockQueue } from '../block-queue.js';
import { wrongDataLength } from '../cipher-run.js';
import { chainBlocks } from './cbc.js';
import { defineMode, type Mode, ModeRun } from './mode.js';

const schema = { cts_mode: param.choice(['CS1', 'CS2', 'CS3']) };
type Params = CipherValues<typeof schema>;

class CtsRun extends ModeRun {
  private readonly chain = copyBytes(this.iv);
  private readonly queue = new BlockQueue(16);

  update(bytes: Uint8Array): Uint8Array {
    return this.cryptBlocks(this.queue.push(bytes, 17));
  }

  final({ cts_mode = 'CS1' }: Params): Uint8Array {
    const { total } = this.queue;
    if (total < 16) throw wrongDataLength('ciphertext stealing', 'at least 16 bytes', total);
    const rest = this.queue.drain();
    if (total === 16) return this.cryptBlocks(rest);
    const swapped = cts_mode === 'CS3' || (cts_mode === 'CS2' && rest.length < 32);
    return this.encrypting ? this.encryptEnd(rest, swapped) : this.decryptEnd(rest, swapped);
  }

  override getParams(params: Params): Answers {
    return { ...super.getParams(params), 'updated-iv': this.chain, cts_mode: params.cts_mode ?? 'CS1' };
  }

  private cryptBlocks(blocks: Uint8Array): Uint8Array {
    return chainBlocks(this.cipher, this.encrypting, this.chain, blocks);
  }

  private encryptEnd(rest: Uint8Array, swapped: boolean): Uint8Array {
    const blocks = new Uint8Array(32);
    blocks.set(rest);
    wipe(rest);
    this.cryptBlocks(blocks);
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
    const plaintext = this.cryptBlocks(blocks).slice(0, rest.length);
    wipe(blocks);
    return plaintext;
  }
}

/** CBC with ciphertext stealing, for 16-byte blocks: the addendum to SP 800-38A. CS3 is the variant of Kerberos. */
export const cts: Mode = (names, algorithm) =>
  defineMode(names, algorithm, {
    mode: 'cbc',
    cts: true,
    blockSize: 16,
    ivLength: 16,
    params: schema,
    create: (cipher, start) => new CtsRun(cipher, start),
  });
