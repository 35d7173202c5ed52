import { type CipherCtx, makeParam } from '@provender/core';
import { type AlgorithmDefinition, copyBytes, invalidParam, type MacState, wipe } from '@provender/core/provider';
import { defineCmac } from '@provender/rules/macs';
import { double, xorInto } from '../bytes/strings.js';

/** CBC's output is discarded, so long input is encrypted in slices to keep that output small. */
const SLICE = 16_384;

class Cmac implements MacState {
  readonly size: number;
  readonly blockSize: number;
  readonly #chain: CipherCtx;
  readonly #subkey: Uint8Array;
  /** The last block is held back, even when it is full, until it is known to be the last. */
  readonly #held: Uint8Array;
  #heldLength = 0;

  constructor(chain: CipherCtx, subkey: Uint8Array) {
    this.size = subkey.length;
    this.blockSize = subkey.length;
    this.#chain = chain;
    this.#subkey = subkey;
    this.#held = new Uint8Array(subkey.length);
  }

  update(bytes: Uint8Array): void {
    const { size } = this;
    const taken = Math.min(size - this.#heldLength, bytes.length);
    this.#held.set(bytes.subarray(0, taken), this.#heldLength);
    this.#heldLength += taken;
    if (taken === bytes.length) return;
    wipe(this.#chain.update(this.#held));
    this.#heldLength = (bytes.length - taken) % size || size;
    const end = bytes.length - this.#heldLength;
    for (let at = taken; at < end; at += SLICE) wipe(this.#chain.update(bytes.subarray(at, Math.min(at + SLICE, end))));
    this.#held.set(bytes.subarray(end));
  }

  final(): Uint8Array {
    const block = this.#held;
    if (this.#heldLength < this.size) {
      block.fill(0, this.#heldLength)[this.#heldLength] = 0x80;
      double(this.#subkey);
    }
    return this.#chain.update(xorInto(block, this.#subkey));
  }

  clone(): Cmac {
    const copy = new Cmac(this.#chain.dup(), copyBytes(this.#subkey));
    copy.#held.set(this.#held);
    copy.#heldLength = this.#heldLength;
    return copy;
  }

  destroy(): void {
    this.#chain.dispose();
    wipe(this.#subkey, this.#held);
  }
}

/** CMAC (SP 800-38B) over the CBC cipher that the param "cipher" names: EVP_MAC-CMAC(7). */
export const cmac: AlgorithmDefinition = defineCmac((key, cipher) => {
  const zeros = new Uint8Array(cipher.blockSize);
  const start = (): CipherCtx => cipher.newCtx('encrypt', key, zeros, [makeParam('padding', 0)]);
  const first = start();
  const encryptedZeros = first.update(zeros);
  first.dispose();
  // Ciphertext stealing also reports its mode as CBC, but holds blocks back.
  if (encryptedZeros.length !== zeros.length) throw invalidParam('cipher', 'plain CBC, without ciphertext stealing');
  return new Cmac(start(), double(encryptedZeros));
});
