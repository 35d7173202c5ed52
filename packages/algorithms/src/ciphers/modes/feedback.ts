import { type Answers, type CipherStart, type CipherValues, copyBytes, param } from '@provender/core/provider';
import type { BlockCipher } from '../block-cipher.js';
import { defineMode, type Mode, ModeRun } from './mode.js';

/** A mode whose keystream comes from encrypting a register that is fed back. */
abstract class FeedbackRun extends ModeRun {
  protected readonly register = copyBytes(this.iv);
  protected used = 0;

  abstract update(bytes: Uint8Array): Uint8Array;

  override getParams(params: CipherValues): Answers {
    return { ...super.getParams(params), 'updated-iv': this.register, num: this.used };
  }
}

/** Feedback of whole blocks: the keystream itself in OFB, and the ciphertext in CFB. */
class BlockFeedbackRun extends FeedbackRun {
  private readonly feedsCiphertext: boolean;

  constructor(cipher: BlockCipher, start: CipherStart, feedsCiphertext: boolean) {
    super(cipher, start);
    this.feedsCiphertext = feedsCiphertext;
  }

  update(bytes: Uint8Array): Uint8Array {
    const { cipher, register, feedsCiphertext } = this;
    const output = new Uint8Array(bytes.length);
    const ciphertext = this.encrypting ? output : bytes;
    const wrap = register.length - 1;
    let { used } = this;
    for (let at = 0; at < bytes.length; at++, used = (used + 1) & wrap) {
      if (used === 0) cipher.encrypt(register, 0);
      output[at] = bytes[at] ^ register[used];
      if (feedsCiphertext) register[used] = ciphertext[at];
    }
    this.used = used;
    return output;
  }
}

/** CFB with segments of one bit or eight, each of which costs a block encryption. */
class SegmentFeedbackRun extends FeedbackRun {
  private readonly bits: number;
  private readonly keystream = copyBytes(this.iv);

  constructor(cipher: BlockCipher, start: CipherStart, bits: 1 | 8) {
    super(cipher, start);
    this.bits = bits;
  }

  update(bytes: Uint8Array): Uint8Array {
    const { cipher, register, keystream, bits } = this;
    const output = new Uint8Array(bytes.length);
    const last = register.length - 1;
    for (let at = 0; at < bytes.length; at++) {
      for (let shift = 8 - bits; shift >= 0; shift -= bits) {
        cipher.encrypt(keystream, 0);
        const given = (bytes[at] >> shift) & ((1 << bits) - 1);
        const made = given ^ (keystream[0] >> (8 - bits));
        output[at] |= made << shift;
        for (let i = 0; i < last; i++) {
          keystream[i] = register[i] = (register[i] << bits) | (register[i + 1] >> (8 - bits));
        }
        keystream[last] = register[last] = (register[last] << bits) | (this.encrypting ? made : given);
      }
    }
    return output;
  }
}

function feedbackMode(mode: 'cfb' | 'ofb', create: (cipher: BlockCipher, start: CipherStart) => FeedbackRun): Mode {
  return (names, algorithm) =>
    defineMode(names, algorithm, { mode, ivLength: algorithm.blockSize, gettable: { num: param.uint() }, create });
}

/** SP 800-38A, 6.4. */
export const ofb: Mode = feedbackMode('ofb', (cipher, start) => new BlockFeedbackRun(cipher, start, false));

/** SP 800-38A, 6.3, with segments of a whole block. */
export const cfb: Mode = feedbackMode('cfb', (cipher, start) => new BlockFeedbackRun(cipher, start, true));

/** SP 800-38A, 6.3, with segments of one byte. */
export const cfb8: Mode = feedbackMode('cfb', (cipher, start) => new SegmentFeedbackRun(cipher, start, 8));

/** SP 800-38A, 6.3, with segments of one bit, from the top of each byte. */
export const cfb1: Mode = feedbackMode('cfb', (cipher, start) => new SegmentFeedbackRun(cipher, start, 1));
