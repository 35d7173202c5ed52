import { aessiv, gcmsiv } from '@noble/ciphers/aes.js';
import {
  type AlgorithmDefinition,
  type CipherStart,
  type CipherValues,
  concatBytes,
  copyBytes,
  defineCipher,
  ProvenderError,
  required,
} from '@provender/core/provider';
import { aes } from './aes.js';
import { authentic } from './authentic.js';
import { CipherRun, ivAnswers } from './cipher-run.js';
import { Gathered } from './gathered.js';
import { ocb } from './modes/ocb.js';

/** RFC 5297, 7: S2V takes 127 strings, and the plaintext is one. */
const MAX_SIV_PIECES = 126;

/** The tag is the IV, and depends on the whole plaintext, so all output waits for `final`. */
abstract class SyntheticIvRun extends CipherRun {
  protected readonly key: Uint8Array;
  protected readonly pieces: Uint8Array[] = [];
  private readonly message = new Gathered();
  /** Whether noble puts the tag before the ciphertext. */
  protected abstract readonly tagLeads: boolean;

  constructor(start: CipherStart) {
    super(start);
    this.key = start.key;
  }

  protected abstract aead(): Record<'encrypt' | 'decrypt', (input: Uint8Array) => Uint8Array>;

  aad(bytes: Uint8Array): void {
    this.pieces.push(copyBytes(bytes));
  }

  update(bytes: Uint8Array): Uint8Array {
    return this.message.add(bytes);
  }

  final(params: CipherValues): Uint8Array {
    const { tagLeads } = this;
    return this.message.consume((input) => {
      if (!this.encrypting) {
        const tag = required(params, 'tag');
        return authentic(() => this.aead().decrypt(concatBytes(tagLeads ? [tag, input] : [input, tag])));
      }
      const sealed = this.aead().encrypt(input);
      this.settleTag(tagLeads ? sealed.slice(0, 16) : sealed.slice(-16), params);
      return tagLeads ? sealed.slice(16) : sealed.slice(0, -16);
    });
  }
}

/** RFC 5297. Each piece of AAD is a string of its own, and a nonce is given as the last of them. */
class SivRun extends SyntheticIvRun {
  protected readonly tagLeads = true;

  protected aead(): ReturnType<typeof aessiv> {
    return aessiv(this.key, ...this.pieces);
  }

  override aad(bytes: Uint8Array): void {
    if (this.pieces.length === MAX_SIV_PIECES) {
      throw new ProvenderError('ERR_DATA_LENGTH', `SIV takes at most ${MAX_SIV_PIECES} pieces of associated data.`);
    }
    super.aad(bytes);
  }
}

/** RFC 8452. */
class GcmSivRun extends SyntheticIvRun {
  protected readonly tagLeads = false;

  protected aead(): ReturnType<typeof gcmsiv> {
    return gcmsiv(this.key, this.iv, concatBytes(this.pieces));
  }
}

/** AES in the AEAD modes that NIST has not approved: OCB, SIV and GCM-SIV. EVP_CIPHER-AES(7). */
export const aesRfcAeads: readonly AlgorithmDefinition[] = [128, 192, 256].flatMap((bits) => [
  ocb([`AES-${bits}-OCB`], aes(bits)),
  defineCipher({
    names: [`AES-${bits}-SIV`],
    mode: 'siv',
    keyLength: bits / 4,
    tagLength: 16,
    create: (start) => new SivRun(start),
  }),
  defineCipher({
    names: [`AES-${bits}-GCM-SIV`],
    mode: 'gcm-siv',
    keyLength: bits / 8,
    ivLength: 12,
    tagLength: 16,
    gettable: ivAnswers,
    create: (start) => new GcmSivRun(start),
    encrypt: (key, iv, input, aad) => gcmsiv(key, iv, aad).encrypt(input),
    decrypt: (key, iv, input, aad) => authentic(() => gcmsiv(key, iv, aad).decrypt(input)),
  }),
]);
