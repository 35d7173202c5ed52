import { type Answers, type CipherValues, copyBytes, param } from '@provender/core/provider';
import type { BlockCipher, CounterWidth } from '../block-cipher.js';
import { Keystream } from '../keystream.js';
import { defineMode, type Mode, ModeRun } from './mode.js';

/** The encryptions of successive 16-byte counter blocks. It owns its cipher and its counter. */
export class CounterStream extends Keystream {
  private readonly cipher: BlockCipher;
  private readonly width: CounterWidth;
  private readonly mask = new Uint8Array(16);
  readonly counter: Uint8Array;

  constructor(cipher: BlockCipher, counter: Uint8Array, width: CounterWidth) {
    super(16);
    this.cipher = cipher;
    this.counter = counter;
    this.width = width;
  }

  protected xorBlocks(input: Uint8Array, output: Uint8Array): void {
    const { cipher, counter, width, mask } = this;
    if (cipher.ctr && input.length > 16) {
      cipher.ctr(counter, width, input, output);
      return;
    }
    for (let at = 0; at < input.length; at += 16) {
      for (let i = 15, carry = 1; i >= 0; i--) {
        mask[i] = counter[i];
        if (i < 16 - width) continue;
        carry += counter[i];
        counter[i] = carry;
        carry >>= 8;
      }
      cipher.encrypt(mask, 0);
      for (let i = 0; i < 16; i++) output[at + i] = input[at + i] ^ mask[i];
    }
  }
}

class CtrRun extends ModeRun {
  private readonly stream = new CounterStream(this.cipher, copyBytes(this.iv), 16);

  update(bytes: Uint8Array): Uint8Array {
    return this.stream.xor(bytes);
  }

  override getParams(params: CipherValues): Answers {
    return { ...super.getParams(params), 'updated-iv': this.stream.counter, num: this.stream.used };
  }
}

/** SP 800-38A, 6.5, for 16-byte blocks. The whole block counts, big-endian. */
export const ctr: Mode = (names, algorithm, shortcuts) =>
  defineMode(names, algorithm, {
    ...shortcuts,
    mode: 'ctr',
    ivLength: 16,
    gettable: { num: param.uint() },
    create: (cipher, start) => new CtrRun(cipher, start),
  });
