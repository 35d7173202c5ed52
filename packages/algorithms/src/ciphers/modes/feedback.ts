import { copyBytes } from '@provender/core/provider';
import type { CipherJob, CipherKind, CipherStream } from '@provender/rules/ciphers';
import { OwnedState } from '../../bytes/owned-state.js';
import type { BlockCipher, Mode } from '../block-cipher.js';

/** A mode whose keystream comes from encrypting a register that is fed back. */
class FeedbackStream extends OwnedState implements CipherStream {
  private readonly kind: CipherKind;
  private readonly cipher: BlockCipher;
  private readonly register: Uint8Array;

  constructor(kind: CipherKind, cipher: BlockCipher, iv: Uint8Array) {
    super();
    this.kind = kind;
    this.cipher = cipher;
    this.register = copyBytes(iv);
  }

  update(bytes: Uint8Array, job: CipherJob): Uint8Array {
    const { kind } = this;
    if (kind === 'ofb' || kind === 'cfb') return this.feedBlocks(bytes, job, kind === 'cfb');
    return this.feedSegments(bytes, job, kind === 'cfb1' ? 1 : 8);
  }

  updatedIv(): Uint8Array {
    return this.register;
  }

  /** Feedback of whole blocks: the keystream itself in OFB, and the ciphertext in CFB. */
  private feedBlocks(bytes: Uint8Array, { encrypting, length }: CipherJob, feedsCiphertext: boolean): Uint8Array {
    const { cipher, register } = this;
    const output = new Uint8Array(bytes.length);
    const ciphertext = encrypting ? output : bytes;
    const wrap = register.length - 1;
    for (let at = 0, used = length & wrap; at < bytes.length; at++, used = (used + 1) & wrap) {
      if (used === 0) cipher.encrypt(register, 0);
      output[at] = bytes[at] ^ register[used];
      if (feedsCiphertext) register[used] = ciphertext[at];
    }
    return output;
  }

  /** CFB with segments of one bit or eight, from the top of each byte. Each segment costs a block encryption. */
  private feedSegments(bytes: Uint8Array, { encrypting }: CipherJob, bits: number): Uint8Array {
    const { cipher, register } = this;
    const keystream = register.slice();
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
        keystream[last] = register[last] = (register[last] << bits) | (encrypting ? made : given);
      }
    }
    return output;
  }
}

/** CFB and OFB: SP 800-38A, 6.3 and 6.4. */
export const feedback: Mode = (algorithm, { kind }) => ({
  start: (key, job) => new FeedbackStream(kind, algorithm(key, job.settings), job.iv),
});
