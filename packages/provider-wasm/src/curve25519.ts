import type { AlgorithmDefinition } from '@provender/core/provider';
import { unsupported } from '@provender/rules/backend';
import { defineEddsa, defineXdh, ed25519, x25519 } from '@provender/rules/ecx';
import type { RawKey } from '@provender/rules/raw-keys';
import { LARGEST_MESSAGE, type Sodium } from './sodium.js';

const NAME = 'libsodium';
const SIZE = 32;

function isNeutral(point: Uint8Array): boolean {
  return point.every((byte, index) => byte === (index === 0 ? 1 : 0));
}

function requireShort(message: Uint8Array): void {
  if (message.length > LARGEST_MESSAGE) throw unsupported(NAME, `Ed25519 on more than ${LARGEST_MESSAGE} bytes`);
}

/** RFC 8032, 5.1: the keys and the pure signatures of EVP_SIGNATURE-ED25519(7). */
export function ed25519Algorithms(sodium: Sodium): AlgorithmDefinition[] {
  const { c } = sodium;

  /** Whether the public key is the canonical encoding of a point of prime order, as every honest key is. */
  const hasOrdinaryPoint = ({ pub }: RawKey): boolean =>
    sodium.lend([pub], ([address]) => c._crypto_core_ed25519_is_valid_point(address) === 1);

  return defineEddsa(ed25519, {
    backend: NAME,
    publicOf: (priv) =>
      sodium.lend([priv, SIZE, 2 * SIZE], ([seed, pub, pair]) => {
        c._crypto_sign_seed_keypair(pub, pair, seed);
        return sodium.read(pub, SIZE);
      }),
    sign(key, message) {
      requireShort(message);
      // libsodium's secret key is the seed followed by the public key.
      return sodium.lend([key.priv, key.pub, message, 2 * SIZE], ([pair, , messageAt, signature]) => {
        c._crypto_sign_detached(signature, 0, messageAt, message.length, 0, pair);
        return sodium.read(signature, 2 * SIZE);
      });
    },
    verify(key, message, signature) {
      requireShort(message);
      // libsodium and OpenSSL differ on other keys, even those of mixed order, which the rules do not single out.
      if (!key.memo(hasOrdinaryPoint)) throw unsupported(NAME, 'Ed25519 with a public key that is not of prime order');
      // With such a key sB - kA has prime order or is neutral. OpenSSL accepts the latter, and libsodium does not.
      if (isNeutral(signature.subarray(0, SIZE))) throw unsupported(NAME, 'Ed25519 with the neutral point as R');
      return sodium.lend(
        [signature, message, key.pub],
        ([signatureAt, messageAt, pub]) =>
          c._crypto_sign_verify_detached(signatureAt, messageAt, message.length, 0, pub) === 0,
      );
    },
  });
}

/** RFC 7748: the keys and the exchange of EVP_KEYEXCH-X25519(7). */
export function x25519Algorithms(sodium: Sodium): AlgorithmDefinition[] {
  return defineXdh(x25519, {
    backend: NAME,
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
