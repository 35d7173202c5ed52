import { type CipherStart, decryptFailed, ProvenderError, timingSafeEqual, wipe } from '@provender/core/provider';
import { readWord, writeWord } from '../../bytes/words.js';
import type { BlockCipher } from '../block-cipher.js';
import { wrongDataLength } from '../cipher-run.js';
import { Gathered } from '../gathered.js';
import { defineMode, type Mode, ModeRun } from './mode.js';

/** The most that OpenSSL wraps. It keeps the step counter within a word. */
const MAX_LENGTH = 2 ** 31;

interface Variant {
  /** KWP (RFC 5649) and not KW (RFC 3394). */
  readonly padded: boolean;
  /** Wrapping uses the cipher's decryption, as SP 800-38F, 5.1 allows. */
  readonly inverse: boolean;
}

class WrapRun extends ModeRun {
  private readonly message = new Gathered();
  private readonly padded: boolean;
  private readonly inverse: boolean;

  constructor(cipher: BlockCipher, start: CipherStart, { padded, inverse }: Variant) {
    super(cipher, start);
    this.padded = padded;
    this.inverse = inverse;
  }

  update(bytes: Uint8Array): Uint8Array {
    return this.message.add(bytes);
  }

  final(): Uint8Array {
    return this.message.consume((input) => {
      const { padded, encrypting } = this;
      const { length } = input;
      const unit = padded && encrypting ? 1 : 8;
      const least = encrypting ? (padded ? 1 : 16) : padded ? 16 : 24;
      if (length < least || length > MAX_LENGTH || length % unit !== 0) {
        const expected = `${least} to ${MAX_LENGTH} bytes${unit > 1 ? ', in a multiple of 8' : ''}`;
        throw wrongDataLength(encrypting ? 'key wrapping' : 'key unwrapping', expected, length);
      }
      return encrypting ? this.wrap(input) : this.unwrap(input);
    });
  }

  private wrap(key: Uint8Array): Uint8Array {
    const data = new Uint8Array(8 + key.length + (-key.length & 7));
    data.set(this.iv);
    if (this.padded) writeWord(data, 4, key.length);
    data.set(key, 8);
    this.permute(data);
    return data;
  }

  private unwrap(data: Uint8Array): Uint8Array {
    this.permute(data);
    const room = data.length - 8;
    const length = this.padded ? readWord(data, 4) : room;
    const filling = (room - length) | 0;
    let wrong = Number(!timingSafeEqual(data.subarray(0, this.iv.length), this.iv)) | (filling & ~7);
    for (let i = 0; i < 8; i++) wrong |= ((i - filling) >> 31) & data[data.length - 1 - i];
    if (wrong !== 0) throw decryptFailed();
    return data.slice(8, 8 + length);
  }

  /** W or its inverse, in place: SP 800-38F, 6.1. A lone block, which only KWP has, is simply enciphered. */
  private permute(data: Uint8Array): void {
    const { cipher, encrypting } = this;
    const direction = encrypting === this.inverse ? 'decrypt' : 'encrypt';
    if (data.length === 16) {
      cipher[direction](data, 0);
      return;
    }
    const count = data.length / 8 - 1;
    const block = data.slice(0, 16);
    for (let done = 0; done < 6 * count; done++) {
      const step = encrypting ? done + 1 : 6 * count - done;
      const at = 8 + 8 * ((step - 1) % count);
      for (let i = 0; i < 8; i++) block[8 + i] = data[at + i];
      if (!encrypting) writeWord(block, 4, readWord(block, 4) ^ step);
      cipher[direction](block, 0);
      if (encrypting) writeWord(block, 4, readWord(block, 4) ^ step);
      for (let i = 0; i < 8; i++) data[at + i] = block[8 + i];
    }
    data.set(block.subarray(0, 8));
    wipe(block);
  }
}

/** Key wrapping: SP 800-38F. The IV is the integrity check value, and may be left out for the standard's own. */
export function wrap(variant: Variant): Mode {
  const ivLength = variant.padded ? 4 : 8;
  return (names, algorithm) =>
    defineMode(names, algorithm, {
      mode: 'wrap',
      blockSize: 8,
      ivLength,
      ivLengths: [0, Number.POSITIVE_INFINITY],
      create(cipher, start) {
        const standard = variant.padded ? Uint8Array.of(0xa6, 0x59, 0x59, 0xa6) : new Uint8Array(8).fill(0xa6);
        const iv = start.iv.length === 0 ? standard : start.iv;
        if (iv.length === ivLength) return new WrapRun(cipher, { ...start, iv }, variant);
        throw new ProvenderError(
          'ERR_IV_LENGTH',
          `an IV of ${names[0]} must have ${ivLength} bytes or be left out, and this has ${iv.length}.`,
        );
      },
    });
}
