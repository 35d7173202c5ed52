import { OwnedState } from '../bytes/owned-state.js';

/** RC4: EVP_CIPHER-RC4(7). */
export class Rc4 extends OwnedState {
  private readonly permutation = new Uint8Array(256);
  private i = 0;
  private j = 0;

  constructor(key: Uint8Array) {
    super();
    const { permutation } = this;
    for (let i = 0; i < 256; i++) permutation[i] = i;
    for (let i = 0, j = 0; i < 256; i++) {
      const moved = permutation[i];
      j = (j + moved + key[i % key.length]) & 255;
      permutation[i] = permutation[j];
      permutation[j] = moved;
    }
  }

  update(bytes: Uint8Array): Uint8Array {
    const { permutation } = this;
    const output = new Uint8Array(bytes.length);
    let { i, j } = this;
    for (let at = 0; at < bytes.length; at++) {
      i = (i + 1) & 255;
      const first = permutation[i];
      j = (j + first) & 255;
      const second = permutation[j];
      permutation[i] = second;
      permutation[j] = first;
      output[at] = bytes[at] ^ permutation[(first + second) & 255];
    }
    this.i = i;
    this.j = j;
    return output;
  }
}
