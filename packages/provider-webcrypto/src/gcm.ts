import {
  type AlgorithmDefinition,
  type CipherStart,
  type CipherState,
  concatBytes,
  copyBytes,
  decryptFailed,
  defineCipher,
  required,
  wipe,
} from '@provender/core/provider';
import { attemptBytes, type Bytes, importSecret, own, Pieces } from './platform.js';

const TAG_LENGTH = 16;

function seal(algorithm: AesGcmParams, key: CryptoKey, plaintext: Bytes): Promise<Bytes> {
  return attemptBytes('AES-GCM with these lengths', (subtle) => subtle.encrypt(algorithm, key, plaintext));
}

async function open(algorithm: AesGcmParams, key: CryptoKey, sealed: Bytes): Promise<Bytes> {
  try {
    return new Uint8Array(await crypto.subtle.decrypt(algorithm, key, sealed));
  } catch {
    // A forgery and an IV that the runtime does not take fail alike. Only the second fails to encrypt.
    if (algorithm.iv.byteLength !== 12) wipe(await seal(algorithm, key, new Uint8Array()));
    throw decryptFailed();
  }
}

/** All output comes at the end, so no plaintext is given out before its tag has been checked. */
class Gcm implements CipherState {
  readonly #start: CipherStart;
  readonly #associated: Pieces;
  readonly #message: Pieces;
  #tag: Uint8Array | undefined;

  constructor(start: CipherStart, associated = new Pieces(), message = new Pieces()) {
    this.#start = start;
    this.#associated = associated;
    this.#message = message;
  }

  aad(bytes: Uint8Array): void {
    this.#associated.add(bytes);
  }

  update(bytes: Uint8Array): Uint8Array {
    this.#message.add(bytes);
    return new Uint8Array();
  }

  final(params: CipherStart['params']): Promise<Uint8Array> {
    const { key: secret, iv, encrypting } = this.#start;
    const tag = encrypting ? undefined : own(required(params, 'tag'));
    const settings = { name: 'AES-GCM', iv: own(iv), tagLength: 8 * (tag?.length ?? TAG_LENGTH) };
    return this.#associated.use((additionalData) =>
      this.#message.use(async (input) => {
        const algorithm = { ...settings, additionalData };
        const key = await importSecret(secret, 'AES-GCM', 'encrypt', 'decrypt');
        if (tag) return open(algorithm, key, concatBytes([input, tag]) as Bytes);
        const sealed = await seal(algorithm, key, input);
        this.#tag = sealed.slice(input.length);
        return sealed.slice(0, input.length);
      }),
    );
  }

  getParams({ taglen }: CipherStart['params']): { tag: Uint8Array | undefined } {
    return { tag: this.#tag?.subarray(0, taglen) };
  }

  clone(): Gcm {
    const { key, iv } = this.#start;
    const copy = new Gcm(
      { ...this.#start, key: copyBytes(key), iv: copyBytes(iv) },
      this.#associated.clone(),
      this.#message.clone(),
    );
    copy.#tag = this.#tag;
    return copy;
  }

  destroy(): void {
    wipe(this.#start.key);
    this.#associated.destroy();
    this.#message.destroy();
  }
}

/** AES-GCM. */
export const ciphers: readonly AlgorithmDefinition[] = [
  [128, 6],
  [192, 26],
  [256, 46],
].map(([bits, arc]) =>
  defineCipher({
    names: [`AES-${bits}-GCM`, `id-aes${bits}-GCM`, `2.16.840.1.101.3.4.1.${arc}`],
    mode: 'gcm',
    keyLength: bits / 8,
    ivLength: 12,
    ivLengths: [1, 2 ** 31],
    tagLength: TAG_LENGTH,
    tagLengths: [4, 8, 12, 13, 14, 15, 16],
    create: (start) => new Gcm(start),
  }),
);
