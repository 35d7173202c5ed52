import { wipe } from '@provender/core/provider';
import type { CipherEnd, CipherJob, CipherStream } from '@provender/rules/ciphers';
import { OwnedState } from '../../bytes/owned-state.js';
import { double, xorRange } from '../../bytes/strings.js';
import type { BlockCipher, Mode } from '../block-cipher.js';
import { BlockQueue } from '../block-queue.js';

/** What is kept for each of the two inputs, the AAD and the message. */
class InputState extends OwnedState {
  readonly queue = new BlockQueue();
  readonly offset = new Uint8Array(16);
  readonly sum = new Uint8Array(16);
  blocks = 0;
}

class OcbStream extends OwnedState implements CipherStream {
  private readonly cipher: BlockCipher;
  /** L_*, L_$, and then L_0, L_1 and so on as far as they have been needed. */
  private readonly masks: Uint8Array[];
  private readonly associated = new InputState();
  private readonly message = new InputState();

  constructor(cipher: BlockCipher) {
    super();
    this.cipher = cipher;
    const star = new Uint8Array(16);
    cipher.encrypt(star, 0);
    this.masks = [star, double(star.slice())];
  }

  aad(bytes: Uint8Array): void {
    const blocks = this.associated.queue.push(bytes);
    for (let at = 0; at < blocks.length; at += 16) {
      this.advance(this.associated);
      this.hashBlock(blocks, at);
    }
    wipe(blocks);
  }

  update(bytes: Uint8Array, job: CipherJob): Uint8Array {
    if (job.length === 0) this.begin(job);
    const { encrypting } = job;
    const { queue, offset, sum } = this.message;
    const blocks = queue.push(bytes);
    for (let at = 0; at < blocks.length; at += 16) {
      this.advance(this.message);
      if (encrypting) xorRange(sum, 0, blocks, at, 16);
      xorRange(blocks, at, offset, 0, 16);
      if (encrypting) this.cipher.encrypt(blocks, at);
      else this.cipher.decrypt(blocks, at);
      xorRange(blocks, at, offset, 0, 16);
      if (!encrypting) xorRange(sum, 0, blocks, at, 16);
    }
    return blocks;
  }

  final(job: CipherJob): CipherEnd {
    if (job.length === 0) this.begin(job);
    const output = this.finishMessage(job.encrypting);
    const { offset, sum } = this.message;
    xorRange(sum, 0, offset, 0, 16);
    xorRange(sum, 0, this.masks[1], 0, 16);
    this.cipher.encrypt(sum, 0);
    xorRange(sum, 0, this.finishAad(-job.aadLength & 15), 0, 16);
    const tag = sum.slice(0, job.tagLength);
    wipe(sum);
    return { output, tag };
  }

  /** Offset_0 of RFC 7253, 4.2, which depends on the tag's length. */
  private begin({ iv, tagLength }: CipherJob): void {
    const stretch = new Uint8Array(24);
    stretch.set(iv, 16 - iv.length);
    stretch[15 - iv.length] = 1;
    stretch[0] |= (tagLength % 16) << 4;
    const bottom = stretch[15] & 63;
    stretch[15] ^= bottom;
    this.cipher.encrypt(stretch, 0);
    for (let i = 0; i < 8; i++) stretch[16 + i] = stretch[i] ^ stretch[i + 1];
    for (let i = 0, at = bottom >> 3; i < 16; i++, at++) {
      this.message.offset[i] = ((stretch[at] << 8) | stretch[at + 1]) >> (8 - (bottom & 7));
    }
    wipe(stretch);
  }

  /** The offset of block i adds L_ntz(i). */
  private advance(input: InputState): void {
    const { masks } = this;
    let index = 2;
    for (let count = ++input.blocks; (count & 1) === 0; count /= 2) index++;
    if (index === masks.length) masks.push(double(masks[index - 1].slice()));
    xorRange(input.offset, 0, masks[index], 0, 16);
  }

  private hashBlock(blocks: Uint8Array, at: number): void {
    xorRange(blocks, at, this.associated.offset, 0, 16);
    this.cipher.encrypt(blocks, at);
    xorRange(this.associated.sum, 0, blocks, at, 16);
  }

  private finishAad(missing: number): Uint8Array {
    const { queue, offset, sum } = this.associated;
    if (missing === 0) return sum;
    const block = queue.push(new Uint8Array(missing).fill(0x80, 0, 1));
    xorRange(offset, 0, this.masks[0], 0, 16);
    this.hashBlock(block, 0);
    wipe(block);
    return sum;
  }

  private finishMessage(encrypting: boolean): Uint8Array {
    const { queue, offset, sum } = this.message;
    const rest = queue.drain();
    if (rest.length === 0) return rest;
    xorRange(offset, 0, this.masks[0], 0, 16);
    const pad = offset.slice();
    this.cipher.encrypt(pad, 0);
    const output = rest.map((byte, i) => byte ^ pad[i]);
    xorRange(sum, 0, encrypting ? rest : output, 0, rest.length);
    sum[rest.length] ^= 0x80;
    wipe(pad, rest);
    return output;
  }
}

/** RFC 7253. */
export const ocb: Mode = (algorithm) => ({ start: (key, job) => new OcbStream(algorithm(key, job.settings)) });
