import { Poly1305 } from '@noble/ciphers/_poly1305.js';
import { type AlgorithmDefinition, defineMac, type MacState, wipe } from '@provender/core/provider';
import { OwnedState } from '../ciphers/owned-state.js';
import { requireKeyLength } from './key-length.js';

class Poly1305State extends OwnedState implements MacState {
  readonly size = 16;
  private readonly mac: Poly1305;

  constructor(key: Uint8Array) {
    super();
    this.mac = new Poly1305(key);
  }

  update(bytes: Uint8Array): void {
    this.mac.update(bytes);
  }

  final(): Uint8Array {
    return this.mac.digest();
  }
}

/** RFC 8439, 2.5: EVP_MAC-Poly1305(7). A key serves one message, so `reset` needs a new one. */
export const poly1305: AlgorithmDefinition = defineMac({
  names: ['POLY1305'],
  create(key, params: { key?: Uint8Array }) {
    requireKeyLength('POLY1305', key, 32, 32);
    const state = new Poly1305State(key);
    wipe(key);
    delete params.key;
    return state;
  },
});
