import { type CipherValues, concatBytes, wipe } from '@provender/core/provider';
import { bigEndian } from '../../bytes/strings.js';
import { askedTagLength, tooLate, wrongDataLength } from '../cipher-run.js';
import { Gathered } from '../gathered.js';
import { chainBlocks } from './cbc.js';
import { CounterStream } from './ctr.js';
import { defineMode, type Mode, ModeRun } from './mode.js';

/** OpenSSL's default. */
const TAG_LENGTH = 12;

/** SP 800-38C, A.2.2. */
function aadHeader(length: number): Uint8Array {
  if (length < 0xff00) return bigEndian(length, length === 0 ? 0 : 2);
  const long = length >= 2 ** 32;
  return concatBytes([Uint8Array.of(0xff, long ? 0xff : 0xfe), bigEndian(length, long ? 8 : 4)]);
}

/** The first block that is authenticated holds the message's length, so all output waits for `final`. */
class CcmRun extends ModeRun {
  private readonly associated = new Gathered();
  private readonly message = new Gathered();
  private tagLength: number | undefined;

  aad(bytes: Uint8Array): void {
    this.associated.add(bytes);
  }

  update(bytes: Uint8Array): Uint8Array {
    return this.message.add(bytes);
  }

  final(params: CipherValues): Uint8Array {
    const tagLength = askedTagLength(params) ?? TAG_LENGTH;
    this.tagLength = tagLength;
    return this.message.consume((input) => {
      const { iv } = this;
      const limit = 256 ** (15 - iv.length);
      if (input.length >= limit) {
        throw wrongDataLength(`CCM with an IV of ${iv.length} bytes`, `fewer than ${limit} bytes`, input.length);
      }
      const stream = new CounterStream(this.cipher, this.nonceBlock(0, 0), 16);
      const mask = stream.xor(new Uint8Array(16));
      const output = stream.xor(input);
      const sum = this.associated.consume((aad) => this.mac(aad, this.encrypting ? input : output, tagLength));
      try {
        this.settleTag(
          sum.subarray(0, tagLength).map((byte, i) => byte ^ mask[i]),
          params,
        );
        return output;
      } catch (error) {
        wipe(output);
        throw error;
      } finally {
        wipe(sum, mask);
        stream.destroy();
      }
    });
  }

  override setParams(changed: CipherValues): void {
    if (this.tagLength && this.tagLength !== (askedTagLength(changed) ?? this.tagLength)) throw tooLate('taglen');
  }

  /** The layout that B0 and the counter blocks share: SP 800-38C, A.2.1 and A.3. */
  private nonceBlock(flags: number, value: number): Uint8Array {
    const width = 15 - this.iv.length;
    return concatBytes([Uint8Array.of(flags | (width - 1)), this.iv, bigEndian(value, width)]);
  }

  private mac(aad: Uint8Array, plaintext: Uint8Array, tagLength: number): Uint8Array {
    const first = this.nonceBlock((aad.length > 0 ? 0x40 : 0) | ((tagLength - 2) << 2), plaintext.length);
    const header = aadHeader(aad.length);
    const filling = (length: number): Uint8Array => new Uint8Array(-length & 15);
    const blocks = [first, header, aad, filling(header.length + aad.length), plaintext, filling(plaintext.length)];
    const sum = new Uint8Array(16);
    wipe(chainBlocks(this.cipher, true, sum, concatBytes(blocks)));
    return sum;
  }
}

/** SP 800-38C. */
export const ccm: Mode = (names, algorithm) =>
  defineMode(names, algorithm, {
    mode: 'ccm',
    ivLength: 12,
    ivLengths: [7, 13],
    tagLength: TAG_LENGTH,
    tagLengths: [4, 6, 8, 10, 12, 14, 16],
    create: (cipher, start) => new CcmRun(cipher, start),
  });
