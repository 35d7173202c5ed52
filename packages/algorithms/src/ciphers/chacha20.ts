import { chacha20, chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { type AlgorithmDefinition, copyBytes, wipe } from '@provender/core/provider';
import { type CipherPrimitives, chachaRules, defineCiphers, streamedAead } from '@provender/rules/ciphers';
import { readWordLE, rotateLeft, writeWordLE } from '../bytes/words.js';
import { Keystream } from './keystream.js';
import { mapDecryptError } from './noble-decrypt.js';
import { Poly1305 } from './poly1305.js';

const LAST_COUNTER = 0xffffffff;
const CONSTANTS = [0x61707865, 0x3320646e, 0x79622d32, 0x6b206574];

function quarterRound(words: Int32Array, a: number, b: number, c: number, d: number): void {
  for (let half = 0; half < 2; half++) {
    words[a] += words[b];
    words[d] = rotateLeft(words[d] ^ words[a], half ? 8 : 16);
    words[c] += words[d];
    words[b] = rotateLeft(words[b] ^ words[c], half ? 7 : 12);
  }
}

/** RFC 8439, 2.3, for the one value of the counter that noble refuses. */
function xorLastBlock(key: Uint8Array, nonce: Uint8Array, input: Uint8Array, output: Uint8Array): void {
  const start = new Int32Array(16);
  start.set(CONSTANTS);
  for (let i = 0; i < 8; i++) start[4 + i] = readWordLE(key, 4 * i);
  start[12] = LAST_COUNTER;
  for (let i = 0; i < 3; i++) start[13 + i] = readWordLE(nonce, 4 * i);
  const words = start.slice();
  for (let round = 0; round < 20; round++) {
    const slant = round % 2;
    for (let i = 0; i < 4; i++) {
      quarterRound(words, i, 4 + ((i + slant) % 4), 8 + ((i + 2 * slant) % 4), 12 + ((i + 3 * slant) % 4));
    }
  }
  for (let i = 0; i < 16; i++) writeWordLE(output, 4 * i, readWordLE(input, 4 * i) ^ (words[i] + start[i]));
  start.fill(0);
  words.fill(0);
}

/** ChaCha20's keystream. As in OpenSSL, the counter carries into the nonce's first word. */
class ChaChaStream extends Keystream {
  private readonly key: Uint8Array;
  private readonly nonce: Uint8Array;
  private counter: number;

  constructor(key: Uint8Array, nonce: Uint8Array, counter: number) {
    super(64);
    this.key = copyBytes(key);
    this.nonce = copyBytes(nonce);
    this.counter = counter;
  }

  /** Returns the IV that would resume the keystream at the next block. */
  updatedIv(): Uint8Array {
    const iv = new Uint8Array(16);
    writeWordLE(iv, 0, this.counter);
    iv.set(this.nonce, 4);
    return iv;
  }

  protected xorBlocks(input: Uint8Array, output: Uint8Array): void {
    const { key, nonce, counter } = this;
    const room = 64 * (LAST_COUNTER - counter);
    if (input.length > room) {
      this.xorAcrossCarry(input, output, room);
    } else if (input.length > 0) {
      chacha20(key, nonce, input, output, counter);
      this.counter += input.length / 64;
    }
  }

  private xorAcrossCarry(input: Uint8Array, output: Uint8Array, at: number): void {
    this.xorBlocks(input.subarray(0, at), output.subarray(0, at));
    xorLastBlock(this.key, this.nonce, input.subarray(at), output.subarray(at));
    this.counter = 0;
    writeWordLE(this.nonce, 0, readWordLE(this.nonce, 0) + 1);
    this.xorBlocks(input.subarray(at + 64), output.subarray(at + 64));
  }
}

const plain: CipherPrimitives = {
  start: (key, { iv }) => new ChaChaStream(key, iv.subarray(4), readWordLE(iv, 0) >>> 0),
};

const aead: CipherPrimitives = {
  start(key, { iv }) {
    const stream = new ChaChaStream(key, iv, 0);
    const firstBlock = stream.update(new Uint8Array(64));
    const mac = new Poly1305(firstBlock);
    wipe(firstBlock);
    return streamedAead('chacha20-poly1305', stream, mac);
  },
  encrypt: (key, iv, input, aad) => chacha20poly1305(key, iv, aad).encrypt(input),
  decrypt: (key, iv, input, aad) => mapDecryptError(() => chacha20poly1305(key, iv, aad).decrypt(input)),
};

/** ChaCha20 and ChaCha20-Poly1305 (RFC 8439): EVP_CIPHER-CHACHA(7). */
export const chachaCiphers: readonly AlgorithmDefinition[] = defineCiphers(chachaRules(), ({ kind }) =>
  kind === 'chacha20' ? plain : aead,
);
