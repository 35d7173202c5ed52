import {
  type AlgorithmDefinition,
  type CipherStart,
  type CipherValues,
  defineCipher,
  ProvenderError,
  param,
  timingSafeEqual,
  wipe,
} from '@provender/core/provider';
import { xorRange } from '../../bytes/strings.js';
import type { BlockAlgorithm } from '../block-cipher.js';
import { BlockQueue } from '../block-queue.js';
import { ivAnswers, tooLate, wrongDataLength } from '../cipher-run.js';
import { ModeRun } from './mode.js';

/** SP 800-38E, 4: a data unit has at most 2^20 blocks. */
const MAX_UNIT_LENGTH = 2 ** 24;

/** The two standards multiply the tweak by x in opposite bit orders. */
const nextTweak = {
  IEEE(tweak: Uint8Array): void {
    const reduction = 0x87 & -(tweak[15] >> 7);
    for (let i = 15; i > 0; i--) tweak[i] = (tweak[i] << 1) | (tweak[i - 1] >> 7);
    tweak[0] = (tweak[0] << 1) ^ reduction;
  },
  GB(tweak: Uint8Array): void {
    const reduction = 0xe1 & -(tweak[15] & 1);
    for (let i = 15; i > 0; i--) tweak[i] = (tweak[i] >> 1) | (tweak[i - 1] << 7);
    tweak[0] = (tweak[0] >> 1) ^ reduction;
  },
};
type Standard = keyof typeof nextTweak;

const schema = { xts_standard: param.choice(['GB', 'IEEE']) };
type Params = CipherValues<typeof schema>;

/** All that one context is given is one data unit, however it is cut. */
class XtsRun extends ModeRun {
  private readonly queue = new BlockQueue(16);
  private readonly tweak = this.iv.slice();
  private standard: Standard;

  constructor(algorithm: BlockAlgorithm, start: CipherStart, standard: Standard) {
    super(algorithm.create(start.key.subarray(0, algorithm.keyLength), {}), start);
    const tweakCipher = algorithm.create(start.key.subarray(algorithm.keyLength), {});
    tweakCipher.encrypt(this.tweak, 0);
    tweakCipher.destroy();
    this.standard = standard;
  }

  update(bytes: Uint8Array): Uint8Array {
    const length = this.queue.total + bytes.length;
    if (length > MAX_UNIT_LENGTH) throw wrongDataLength('XTS', `at most ${MAX_UNIT_LENGTH} bytes for one IV`, length);
    const blocks = this.queue.push(bytes, 16);
    const advance = nextTweak[this.standard];
    for (let at = 0; at < blocks.length; at += 16) {
      this.cryptTweaked(blocks, at, this.tweak);
      advance(this.tweak);
    }
    return blocks;
  }

  final(): Uint8Array {
    if (this.queue.total < 16) throw wrongDataLength('XTS', 'at least 16 bytes', this.queue.total);
    const rest = this.queue.drain();
    if (rest.length === 16) {
      this.cryptTweaked(rest, 0, this.tweak);
      return rest;
    }
    // Ciphertext stealing: IEEE 1619, 5.3.2 and 5.4.2.
    const last = this.tweak.slice();
    nextTweak[this.standard](last);
    this.cryptTweaked(rest, 0, this.encrypting ? this.tweak : last);
    for (let i = 16; i < rest.length; i++) [rest[i], rest[i - 16]] = [rest[i - 16], rest[i]];
    this.cryptTweaked(rest, 0, this.encrypting ? last : this.tweak);
    wipe(last);
    return rest;
  }

  override setParams({ xts_standard = this.standard }: Params): void {
    if (this.queue.total > 0 && xts_standard !== this.standard) throw tooLate('xts_standard');
    this.standard = xts_standard;
  }

  private cryptTweaked(bytes: Uint8Array, at: number, tweak: Uint8Array): void {
    xorRange(bytes, at, tweak, 0, 16);
    this.cryptBlock(bytes, at);
    xorRange(bytes, at, tweak, 0, 16);
  }
}

/** IEEE 1619, or GB/T 17964-2021. A cipher whose `standard` is GB offers both, through the param "xts_standard". */
export function xts(names: readonly string[], algorithm: BlockAlgorithm, standard: Standard): AlgorithmDefinition {
  const { keyLength } = algorithm;
  return defineCipher({
    names,
    mode: 'xts',
    keyLength: 2 * keyLength,
    ivLength: 16,
    params: standard === 'GB' ? schema : undefined,
    gettable: ivAnswers,
    create(start) {
      const { key, encrypting, params } = start;
      try {
        // Equal halves break the mode (Rogaway, 2004). As in OpenSSL, what was written that way can still be read.
        if (encrypting && timingSafeEqual(key.subarray(0, keyLength), key.subarray(keyLength))) {
          throw new ProvenderError('ERR_KEY_INVALID', `the two halves of a key of ${names[0]} must differ.`);
        }
        return new XtsRun(algorithm, start, params.xts_standard ?? standard);
      } finally {
        wipe(key);
      }
    },
  });
}
