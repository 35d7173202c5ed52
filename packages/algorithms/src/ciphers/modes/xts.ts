import { copyBytes, wipe } from '@provender/core/provider';
import type { CipherEnd, CipherJob, CipherStream } from '@provender/rules/ciphers';
import { OwnedState } from '../../bytes/owned-state.js';
import { xorRange } from '../../bytes/strings.js';
import { type BlockAlgorithm, type BlockCipher, type Mode, withCipher } from '../block-cipher.js';
import { BlockQueue } from '../block-queue.js';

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

class XtsStream extends OwnedState implements CipherStream {
  private readonly cipher: BlockCipher;
  private readonly tweak: Uint8Array;
  private readonly queue = new BlockQueue();

  constructor(algorithm: BlockAlgorithm, key: Uint8Array, { iv, settings }: CipherJob) {
    super();
    this.cipher = algorithm(key.subarray(0, key.length / 2), settings);
    this.tweak = copyBytes(iv);
    withCipher(algorithm(key.subarray(key.length / 2), settings), (cipher) => cipher.encrypt(this.tweak, 0));
  }

  update(bytes: Uint8Array, { encrypting, settings }: CipherJob): Uint8Array {
    const blocks = this.queue.push(bytes, 16);
    const advance = nextTweak[settings.xts_standard ?? 'IEEE'];
    for (let at = 0; at < blocks.length; at += 16) {
      this.cryptTweaked(encrypting, blocks, at, this.tweak);
      advance(this.tweak);
    }
    return blocks;
  }

  final({ encrypting, settings }: CipherJob): CipherEnd {
    const rest = this.queue.drain();
    if (rest.length === 16) {
      this.cryptTweaked(encrypting, rest, 0, this.tweak);
      return { output: rest };
    }
    // Ciphertext stealing: IEEE 1619, 5.3.2 and 5.4.2.
    const last = this.tweak.slice();
    nextTweak[settings.xts_standard ?? 'IEEE'](last);
    this.cryptTweaked(encrypting, rest, 0, encrypting ? this.tweak : last);
    for (let i = 16; i < rest.length; i++) [rest[i], rest[i - 16]] = [rest[i - 16], rest[i]];
    this.cryptTweaked(encrypting, rest, 0, encrypting ? last : this.tweak);
    wipe(last);
    return { output: rest };
  }

  private cryptTweaked(encrypting: boolean, bytes: Uint8Array, at: number, tweak: Uint8Array): void {
    xorRange(bytes, at, tweak, 0, 16);
    if (encrypting) this.cipher.encrypt(bytes, at);
    else this.cipher.decrypt(bytes, at);
    xorRange(bytes, at, tweak, 0, 16);
  }
}

/** IEEE 1619, or GB/T 17964-2021. */
export const xts: Mode = (algorithm) => ({ start: (key, job) => new XtsStream(algorithm, key, job) });
