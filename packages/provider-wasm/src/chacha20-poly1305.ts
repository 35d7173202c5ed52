import {
  type AlgorithmDefinition,
  type Answers,
  type CipherState,
  type CipherValues,
  decryptFailed,
  defineCipher,
  ProvenderError,
  param,
  timingSafeEqual,
  wipe,
} from '@provender/core/provider';
import { inPieces, LARGEST_MESSAGE, type Sodium } from './sodium.js';

const TAG_LENGTH = 16;
const BLOCK_SIZE = 64;

/** RFC 8439, 2.8. Beyond it the counter would overflow, and libsodium would abort. */
const MAX_STREAM_LENGTH = 2 ** 38 - 64;

/** All that a stream has to remember. */
interface Progress {
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly encrypting: boolean;
  /** libsodium's state of Poly1305. */
  readonly mac: Uint8Array;
  aadLength: number;
  length: number;
  tag?: Uint8Array;
}

/** libsodium's AEAD takes only whole messages, so a stream is built from its two halves: RFC 8439, 2.8. */
class Stream implements CipherState {
  readonly #sodium: Sodium;
  readonly #progress: Progress;

  constructor(sodium: Sodium, progress: Progress) {
    this.#sodium = sodium;
    this.#progress = progress;
  }

  static start(sodium: Sodium, key: Uint8Array, iv: Uint8Array, encrypting: boolean): Stream {
    const mac = new Uint8Array(sodium.c._crypto_onetimeauth_statebytes());
    const stream = new Stream(sodium, { key, iv, encrypting, mac, aadLength: 0, length: 0 });
    const macKey = stream.#xor(new Uint8Array(32), 0);
    sodium.resume(mac, macKey, sodium.c._crypto_onetimeauth_init);
    wipe(macKey);
    return stream;
  }

  aad(bytes: Uint8Array): void {
    this.#authenticate(bytes);
    this.#progress.aadLength += bytes.length;
  }

  update(bytes: Uint8Array): Uint8Array {
    const { length, aadLength, encrypting } = this.#progress;
    if (length + bytes.length > MAX_STREAM_LENGTH)
      throw new ProvenderError('ERR_DATA_LENGTH', `ChaCha20-Poly1305 takes at most ${MAX_STREAM_LENGTH} bytes.`);
    if (length === 0 && bytes.length > 0) this.#padAfter(aadLength);
    const output = this.#xor(bytes, BLOCK_SIZE + length);
    this.#authenticate(encrypting ? output : bytes);
    this.#progress.length += bytes.length;
    return output;
  }

  final({ tag, taglen = TAG_LENGTH }: CipherValues): Uint8Array {
    // Otherwise a forger could cut the tag down to one byte, and guess that.
    if (tag && tag.length !== taglen)
      throw new ProvenderError('ERR_TAG_LENGTH', 'a tag of ChaCha20-Poly1305 needs 16 bytes, unless "taglen" is set.');
    const computed = this.#finishTag();
    if (this.#progress.encrypting) this.#progress.tag = computed;
    else {
      const isAuthentic = tag && timingSafeEqual(tag, computed.subarray(0, taglen));
      wipe(computed);
      if (!isAuthentic) throw decryptFailed();
    }
    return new Uint8Array(0);
  }

  getParams({ taglen }: CipherValues): Answers {
    const { iv, tag } = this.#progress;
    return { iv, 'updated-iv': iv, tag: tag?.subarray(0, taglen) };
  }

  clone(): Stream {
    return new Stream(this.#sodium, structuredClone(this.#progress));
  }

  destroy(): void {
    wipe(this.#progress.key, this.#progress.mac);
  }

  /** libsodium starts only at the edge of a block, so the bytes are placed as far into one as the position is. */
  #xor(bytes: Uint8Array, position: number): Uint8Array {
    const sodium = this.#sodium;
    const output = new Uint8Array(bytes.length);
    inPieces(bytes, (piece, offset) => {
      const skipped = (position + offset) % BLOCK_SIZE;
      const counter = Math.floor((position + offset) / BLOCK_SIZE);
      const length = skipped + piece.length;
      sodium.lend([this.#progress.key, this.#progress.iv, length], ([key, nonce, text]) => {
        sodium.write(text + skipped, piece);
        sodium.c._crypto_stream_chacha20_ietf_xor_ic(text, text, length, 0, nonce, counter, key);
        output.set(sodium.view(text + skipped, piece.length), offset);
      });
    });
    return output;
  }

  #authenticate(bytes: Uint8Array): void {
    this.#sodium.absorb(this.#progress.mac, this.#sodium.c._crypto_onetimeauth_update, bytes);
  }

  #padAfter(length: number): void {
    this.#authenticate(new Uint8Array(-length & 15));
  }

  #finishTag(): Uint8Array {
    const { aadLength, length, mac } = this.#progress;
    const sodium = this.#sodium;
    const lengths = new DataView(new ArrayBuffer(16));
    lengths.setBigUint64(0, BigInt(aadLength), true);
    lengths.setBigUint64(8, BigInt(length), true);
    this.#padAfter(length || aadLength);
    this.#authenticate(new Uint8Array(lengths.buffer));
    return sodium.lend([mac, TAG_LENGTH], ([state, tag]) => {
      sodium.c._crypto_onetimeauth_final(state, tag);
      return sodium.read(tag, TAG_LENGTH);
    });
  }
}

/** RFC 8439: EVP_CIPHER-CHACHA(7). Whole messages are worked on in place. */
export function chacha20Poly1305(sodium: Sodium): AlgorithmDefinition {
  const { _crypto_aead_chacha20poly1305_ietf_encrypt: seal, _crypto_aead_chacha20poly1305_ietf_decrypt: open } =
    sodium.c;
  const none = new Uint8Array(0);
  return defineCipher({
    names: ['ChaCha20-Poly1305'],
    keyLength: 32,
    ivLength: 12,
    tagLength: TAG_LENGTH,
    tagLengths: Array.from({ length: TAG_LENGTH }, (_, index) => index + 1),
    gettable: { iv: param.bytes(), 'updated-iv': param.bytes() },
    create: ({ key, iv, encrypting }) => Stream.start(sodium, key, iv, encrypting),
    encrypt(key, iv, input, aad = none) {
      if (input.length + aad.length > LARGEST_MESSAGE) return undefined;
      return sodium.lend([key, iv, aad, input.length + TAG_LENGTH], ([keyAt, nonce, aadAt, text]) => {
        sodium.write(text, input);
        seal(text, 0, text, input.length, 0, aadAt, aad.length, 0, 0, nonce, keyAt);
        return sodium.read(text, input.length + TAG_LENGTH);
      });
    },
    decrypt(key, iv, input, aad = none) {
      if (input.length + aad.length > LARGEST_MESSAGE) return undefined;
      return sodium.lend([key, iv, aad, input], ([keyAt, nonce, aadAt, text]) => {
        if (open(text, 0, 0, text, input.length, 0, aadAt, aad.length, 0, nonce, keyAt) !== 0) throw decryptFailed();
        return sodium.read(text, input.length - TAG_LENGTH);
      });
    },
  });
}
