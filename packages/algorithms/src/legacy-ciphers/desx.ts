import { OwnedState } from '../bytes/owned-state.js';
import { xorRange } from '../bytes/strings.js';
import type { BlockAlgorithm, BlockCipher } from '../ciphers/block-cipher.js';
import { createDes } from '../ciphers/des.js';

class Desx extends OwnedState implements BlockCipher {
  private readonly des: BlockCipher;
  private readonly whitening: Uint8Array;

  constructor(key: Uint8Array) {
    super();
    this.des = createDes(key.subarray(0, 8));
    this.whitening = key.slice(8);
  }

  encrypt(bytes: Uint8Array, at: number): void {
    xorRange(bytes, at, this.whitening, 0, 8);
    this.des.encrypt(bytes, at);
    xorRange(bytes, at, this.whitening, 8, 8);
  }

  decrypt(bytes: Uint8Array, at: number): void {
    xorRange(bytes, at, this.whitening, 8, 8);
    this.des.decrypt(bytes, at);
    xorRange(bytes, at, this.whitening, 0, 8);
  }
}

/** Rivest's DESX. Its key is that of DES, then the mask of the input, then the mask of the output. */
export const desx: BlockAlgorithm = (key) => new Desx(key);
