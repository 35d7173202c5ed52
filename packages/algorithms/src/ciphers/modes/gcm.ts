import { GHASH } from '@noble/ciphers/_polyval.js';
import { ProvenderError, randomBytes } from '@provender/core';
import { type Answers, type CipherStart, type CipherValues, param, wipe } from '@provender/core/provider';
import { writeWord } from '../../bytes/words.js';
import type { BlockCipher } from '../block-cipher.js';
import { BlockQueue } from '../block-queue.js';
import { tooLate, wrongDataLength } from '../cipher-run.js';
import { CounterStream } from './ctr.js';
import { defineMode, type Mode, ModeRun } from './mode.js';

/** The longest IV that OpenSSL takes. */
export const MAX_GCM_IV_LENGTH = 128;

/** SP 800-38D, 5.2.1.1. Beyond it the counter would repeat. */
const MAX_MESSAGE_LENGTH = 2 ** 36 - 32;

const schema = { 'iv-generated': param.flag() };
type Params = CipherValues<typeof schema>;

/** The block that ends GHASH's input: two lengths, in bits. */
function lengthBlock(first: number, second: number): Uint8Array {
  const block = new Uint8Array(16);
  writeWord(block, 0, first / 2 ** 29);
  writeWord(block, 4, first * 8);
  writeWord(block, 8, second / 2 ** 29);
  writeWord(block, 12, second * 8);
  return block;
}

/** J0 of SP 800-38D, 7.1. */
function firstCounter(hashKey: Uint8Array, iv: Uint8Array): Uint8Array {
  if (iv.length !== 12) return new GHASH(hashKey).update(iv).update(lengthBlock(0, iv.length)).digest();
  const counter = new Uint8Array(16);
  counter.set(iv);
  counter[15] = 1;
  return counter;
}

/** Noble's GHASH pads each piece that it is given, so only the end of the AAD or the ciphertext may be ragged. */
class GcmRun extends ModeRun {
  private readonly ivGenerated: boolean;
  private readonly hash: GHASH;
  private readonly stream: CounterStream;
  private readonly tagMask: Uint8Array;
  private readonly associated = new BlockQueue(16);
  private readonly ciphertext = new BlockQueue(16);

  constructor(cipher: BlockCipher, start: CipherStart, ivGenerated: boolean) {
    super(cipher, start);
    this.ivGenerated = ivGenerated;
    const hashKey = new Uint8Array(16);
    cipher.encrypt(hashKey, 0);
    this.hash = new GHASH(hashKey);
    this.stream = new CounterStream(cipher, firstCounter(hashKey, start.iv), 4);
    this.tagMask = this.stream.xor(hashKey.fill(0));
  }

  aad(bytes: Uint8Array): void {
    this.hash.update(this.associated.push(bytes));
  }

  update(bytes: Uint8Array): Uint8Array {
    const { ciphertext, hash } = this;
    const length = ciphertext.total + bytes.length;
    if (length > MAX_MESSAGE_LENGTH) throw wrongDataLength('GCM', `at most ${MAX_MESSAGE_LENGTH} bytes`, length);
    if (ciphertext.total === 0) hash.update(this.associated.drain());
    const output = this.stream.xor(bytes);
    hash.update(ciphertext.push(this.encrypting ? output : bytes));
    return output;
  }

  final(params: CipherValues): Uint8Array {
    const { associated, ciphertext, hash, tagMask } = this;
    hash.update(associated.drain()).update(ciphertext.drain());
    const sum = hash.update(lengthBlock(associated.total, ciphertext.total)).digest();
    const tag = sum.map((byte, i) => byte ^ tagMask[i]);
    wipe(sum);
    this.settleTag(tag, params);
    return new Uint8Array(0);
  }

  override setParams(changed: Params): void {
    if ('iv-generated' in changed) throw tooLate('iv-generated');
  }

  override getParams(params: CipherValues): Answers {
    return { ...super.getParams(params), ivlen: this.iv.length, 'iv-generated': this.ivGenerated };
  }
}

/**
 * SP 800-38D. An encryption that is given the param "iv-generated" and no IV draws 12 random bytes (8.2.2), which the
 * param "iv" then answers.
 */
export const gcm: Mode = (names, algorithm, shortcuts) =>
  defineMode(names, algorithm, {
    ...shortcuts,
    mode: 'gcm',
    ivLength: 12,
    ivLengths: [0, Number.POSITIVE_INFINITY],
    tagLength: 16,
    tagLengths: [4, 8, 12, 13, 14, 15, 16],
    params: schema,
    create(cipher, start, provider) {
      const { length } = start.iv;
      if (length === 0 && start.encrypting && start.params['iv-generated']) {
        return new GcmRun(cipher, { ...start, iv: randomBytes(provider.libctx, 12) }, true);
      }
      if (length > 0 && length <= MAX_GCM_IV_LENGTH) return new GcmRun(cipher, start, false);
      throw new ProvenderError(
        'ERR_IV_LENGTH',
        `an IV of ${names[0]} must have 1 to ${MAX_GCM_IV_LENGTH} bytes, usually 12, and this has ${length}.`,
      );
    },
  });
