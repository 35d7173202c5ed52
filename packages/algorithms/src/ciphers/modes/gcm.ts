import { concatBytes } from '@provender/core/provider';
import type { CipherEnd, CipherJob, CipherStream } from '@provender/rules/ciphers';
import { xorInto } from '../../bytes/strings.js';
import type { BlockCipher, Mode } from '../block-cipher.js';
import { Ghash } from '../ghash.js';
import { OwnedState } from '../owned-state.js';
import { CounterStream } from './ctr.js';

class GcmStream extends OwnedState implements CipherStream {
  private readonly hash: Ghash;
  private readonly stream: CounterStream;
  private readonly tagMask: Uint8Array;

  constructor(cipher: BlockCipher, iv: Uint8Array) {
    super();
    const hashKey = new Uint8Array(16);
    cipher.encrypt(hashKey, 0);
    this.hash = new Ghash(hashKey);
    // J0 of SP 800-38D, 7.1.
    const counter =
      iv.length === 12 ? concatBytes([iv, Uint8Array.of(0, 0, 0, 1)]) : this.hash.update(iv).digest(0, iv.length);
    this.stream = new CounterStream(cipher, counter, 4);
    this.tagMask = this.stream.update(hashKey.fill(0));
  }

  aad(bytes: Uint8Array): void {
    this.hash.update(bytes);
  }

  update(bytes: Uint8Array, { encrypting, length }: CipherJob): Uint8Array {
    if (length === 0) this.hash.pad();
    const output = this.stream.update(bytes);
    this.hash.update(encrypting ? output : bytes);
    return output;
  }

  final({ aadLength, length }: CipherJob): CipherEnd {
    return { tag: xorInto(this.hash.digest(aadLength, length), this.tagMask) };
  }
}

/** SP 800-38D. */
export const gcm: Mode = (algorithm) => ({ start: (key, job) => new GcmStream(algorithm(key, job.settings), job.iv) });
