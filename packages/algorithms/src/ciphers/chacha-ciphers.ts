import { Poly1305 } from '@noble/ciphers/_poly1305.js';
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import {
  type AlgorithmDefinition,
  type Answers,
  type CipherStart,
  type CipherValues,
  defineCipher,
  ProvenderError,
  wipe,
} from '@provender/core/provider';
import { readWordLE, writeWordLE } from '../bytes/words.js';
import { authentic } from './authentic.js';
import { ChaChaStream } from './chacha20.js';
import { CipherRun, ivAnswers, wrongDataLength } from './cipher-run.js';

/** RFC 8439, 2.8. Beyond it the counter would overflow. */
const MAX_MESSAGE_LENGTH = 2 ** 38 - 64;

/** The IV is a little-endian counter of 4 bytes, then the nonce. */
class ChaChaRun extends CipherRun {
  private readonly stream: ChaChaStream;

  constructor(start: CipherStart) {
    super(start);
    this.stream = new ChaChaStream(start.key, start.iv.slice(4), readWordLE(start.iv, 0) >>> 0);
  }

  update(bytes: Uint8Array): Uint8Array {
    return this.stream.xor(bytes);
  }

  override getParams(params: CipherValues): Answers {
    return { ...super.getParams(params), 'updated-iv': this.stream.position() };
  }
}

class ChaChaPolyRun extends CipherRun {
  private readonly stream: ChaChaStream;
  private readonly mac: Poly1305;
  private aadLength = 0;
  private messageLength = 0;

  constructor(start: CipherStart) {
    super(start);
    this.stream = new ChaChaStream(start.key, start.iv.slice(), 0);
    const firstBlock = this.stream.xor(new Uint8Array(64));
    this.mac = new Poly1305(firstBlock.subarray(0, 32));
    wipe(firstBlock);
  }

  aad(bytes: Uint8Array): void {
    this.mac.update(bytes);
    this.aadLength += bytes.length;
  }

  update(bytes: Uint8Array): Uint8Array {
    const length = this.messageLength + bytes.length;
    if (length > MAX_MESSAGE_LENGTH) {
      throw wrongDataLength('ChaCha20-Poly1305', `at most ${MAX_MESSAGE_LENGTH} bytes`, length);
    }
    if (this.messageLength === 0 && length > 0) this.fillBlock(this.aadLength);
    this.messageLength = length;
    const output = this.stream.xor(bytes);
    this.mac.update(this.encrypting ? output : bytes);
    return output;
  }

  final(params: CipherValues): Uint8Array {
    // Otherwise a forger could cut the tag down to one byte, and guess that.
    if (params.tag && params.tag.length !== (params.taglen ?? 16)) {
      throw new ProvenderError(
        'ERR_TAG_LENGTH',
        'a tag of ChaCha20-Poly1305 must have 16 bytes, unless "taglen" is set.',
      );
    }
    this.fillBlock(this.messageLength || this.aadLength);
    const lengths = new Uint8Array(16);
    for (const [i, length] of [this.aadLength, this.messageLength].entries()) {
      writeWordLE(lengths, 8 * i, length);
      writeWordLE(lengths, 8 * i + 4, length / 2 ** 32);
    }
    this.settleTag(this.mac.update(lengths).digest(), params);
    return new Uint8Array(0);
  }

  private fillBlock(length: number): void {
    this.mac.update(new Uint8Array(-length & 15));
  }
}

/** RFC 8439: EVP_CIPHER-CHACHA(7). */
export const chachaCiphers: readonly AlgorithmDefinition[] = [
  defineCipher({
    names: ['ChaCha20'],
    keyLength: 32,
    ivLength: 16,
    gettable: ivAnswers,
    create: (start) => new ChaChaRun(start),
  }),
  defineCipher({
    names: ['ChaCha20-Poly1305'],
    keyLength: 32,
    ivLength: 12,
    tagLength: 16,
    tagLengths: Array.from({ length: 16 }, (_, i) => i + 1),
    gettable: ivAnswers,
    create: (start) => new ChaChaPolyRun(start),
    encrypt: (key, iv, input, aad) => chacha20poly1305(key, iv, aad).encrypt(input),
    decrypt: (key, iv, input, aad) => authentic(() => chacha20poly1305(key, iv, aad).decrypt(input)),
  }),
];
