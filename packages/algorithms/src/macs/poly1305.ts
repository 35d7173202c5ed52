import type { AlgorithmDefinition, MacState } from '@provender/core/provider';
import { definePoly1305 } from '@provender/rules/macs';
import { Poly1305 } from '../ciphers/poly1305.js';

function running(mac: Poly1305): MacState {
  return {
    size: 16,
    update: (bytes) => void mac.update(bytes),
    final: () => mac.digest(),
    clone: () => running(mac.clone()),
    destroy: () => mac.destroy(),
  };
}

/** Poly1305 (RFC 8439, 2.5). A key must serve only one message, so `reset` needs a new one: EVP_MAC-Poly1305(7). */
export const poly1305: AlgorithmDefinition = definePoly1305((key) => running(new Poly1305(key)));
