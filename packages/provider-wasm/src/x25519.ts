import { defineRawKeys, type RawKey, requirePeer } from '@provender/algorithms/raw-keys';
import { randomBytes } from '@provender/core';
import { type AlgorithmDefinition, defineKeyExchange, ProvenderError } from '@provender/core/provider';
import type { Sodium } from './sodium.js';
import { unsupported } from './unsupported.js';

const SIZE = 32;

/** RFC 7748: the keys and the exchange of EVP_KEYEXCH-X25519(7). */
export function x25519Algorithms(sodium: Sodium): AlgorithmDefinition[] {
  const names = ['X25519', '1.3.101.110'];
  return [
    defineRawKeys({
      names,
      facts: { bits: 253, 'security-bits': 128, 'max-size': SIZE },
      lengths: { priv: SIZE, pub: SIZE },
      entropyParam: 'dhkem-ikm',
      generate({ libctx }, ikm) {
        if (ikm) throw unsupported('deriving a key from "dhkem-ikm"');
        // RFC 7748, 5. OpenSSL stores the scalar pruned.
        const priv = randomBytes(libctx, SIZE);
        priv[0] &= 248;
        priv[31] = (priv[31] & 127) | 64;
        return { priv };
      },
      publicOf: (priv) =>
        sodium.lend([priv, SIZE], ([scalar, point]) => {
          sodium.c._crypto_scalarmult_base(point, scalar);
          return sodium.read(point, SIZE);
        }),
    }),
    defineKeyExchange<RawKey>({
      names,
      derive: ({ key, peer }) =>
        sodium.lend([key.priv, requirePeer(peer).pub, SIZE], ([scalar, point, secret]) => {
          if (sodium.c._crypto_scalarmult(secret, scalar, point) === 0) return sodium.read(secret, SIZE);
          throw new ProvenderError('ERR_KEY_INVALID', "the peer's X25519 key has small order. Do not use it.");
        }),
    }),
  ];
}
