import {
  type Answers,
  type CipherValues,
  decryptFailed,
  ProvenderError,
  param,
  type Schema,
  timingSafeEqual,
} from '@provender/core/provider';
import { OwnedState } from './owned-state.js';

/** The params that a `CipherRun` answers. */
export const ivAnswers: Schema = { iv: param.bytes(), 'updated-iv': param.bytes() };

/** The error for a param that is set after it has been used. */
export function tooLate(key: string): ProvenderError {
  return new ProvenderError('ERR_BAD_STATE', `it is too late to set "${key}": give it together with the key.`);
}

/** The error for a message of a length that the mode cannot take. */
export function wrongDataLength(mode: string, expected: string, length: number): ProvenderError {
  return new ProvenderError('ERR_DATA_LENGTH', `${mode} takes ${expected}, and was given ${length} bytes.`);
}

/** The length of tag that an AEAD's params ask for, if they do. */
export function askedTagLength({ taglen, tag }: CipherValues): number | undefined {
  return taglen ?? tag?.length;
}

/** What every encryption or decryption in progress has: a direction, an IV and, in an AEAD, a tag at the end. */
export class CipherRun extends OwnedState {
  protected readonly encrypting: boolean;
  protected readonly iv: Uint8Array;
  private tag: Uint8Array | undefined;

  constructor({ encrypting, iv }: { encrypting: boolean; iv: Uint8Array }) {
    super();
    this.encrypting = encrypting;
    this.iv = iv;
  }

  getParams(params: CipherValues): Answers {
    return { iv: this.iv, 'updated-iv': this.iv, tag: this.tag?.subarray(0, askedTagLength(params)) };
  }

  /** Keeps the computed tag when encrypting. When decrypting, throws unless the given tag is its beginning. */
  protected settleTag(computed: Uint8Array, { tag }: CipherValues): void {
    if (this.encrypting) {
      this.tag = computed;
      return;
    }
    const holds = tag !== undefined && timingSafeEqual(computed.subarray(0, tag.length), tag);
    computed.fill(0);
    if (!holds) throw decryptFailed();
  }
}
