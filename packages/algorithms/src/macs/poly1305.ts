import { Poly1305 } from '@noble/ciphers/_poly1305.js';
import type { AlgorithmDefinition, MacState } from '@provender/core/provider';
import { definePoly1305 } from '@provender/rules/macs';
import { OwnedState } from '../ciphers/owned-state.js';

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

/** Poly1305 (RFC 8439, 2.5). A key must serve only one message, so `reset` needs a new one: EVP_MAC-Poly1305(7). */
export const poly1305: AlgorithmDefinition = definePoly1305((key) => new Poly1305State(key));
