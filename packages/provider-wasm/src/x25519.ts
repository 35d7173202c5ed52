import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineXdh, x25519 } from '@provender/rules/ecx';
import type { Sodium } from './sodium.js';

const SIZE = 32;

/** RFC 7748: the keys and the exchange of EVP_KEYEXCH-X25519(7). */
export function x25519Algorithms(sodium: Sodium): AlgorithmDefinition[] {
  return defineXdh(x25519, {
    name: 'libsodium',
    publicOf: (priv) =>
      sodium.lend([priv, SIZE], ([scalar, point]) => {
        sodium.c._crypto_scalarmult_base(point, scalar);
        return sodium.read(point, SIZE);
      }),
    agree: (key, peer) =>
      sodium.lend([key.priv, peer.pub, SIZE], ([scalar, point, secret]) =>
        sodium.c._crypto_scalarmult(secret, scalar, point) === 0 ? sodium.read(secret, SIZE) : undefined,
      ),
  });
}
