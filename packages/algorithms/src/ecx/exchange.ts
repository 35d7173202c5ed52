import { type AlgorithmDefinition, defineKeyExchange } from '@provender/core/provider';
import { derivePrivateKey } from '../dhkem/suite.js';
import type { RawKey } from '../raw-keys/key.js';
import { defineRawKeys } from '../raw-keys/key-manager.js';
import { requirePeer } from '../raw-keys/peer.js';
import { type MontgomeryCurve, x448, x25519 } from './montgomery-curves.js';

function defineExchange(curve: MontgomeryCurve): AlgorithmDefinition[] {
  const { names, group } = curve;
  return [
    defineRawKeys({
      names,
      facts: { bits: curve.bits, 'security-bits': curve.securityBits, 'max-size': group.publicLength },
      lengths: { priv: group.privateLength, pub: group.publicLength },
      entropyParam: 'dhkem-ikm',
      generate: (provider, ikm) => ({
        priv: ikm ? derivePrivateKey(curve, ikm, provider) : group.randomPrivate(provider.libctx),
      }),
      publicOf: group.publicOf,
    }),
    defineKeyExchange<RawKey>({ names, derive: ({ key, peer }) => group.agree(key.priv, requirePeer(peer).pub) }),
  ];
}

/** RFC 7748: the keys and exchanges of EVP_KEYEXCH-X25519(7) and EVP_KEYEXCH-X448(7). */
export const xdhAlgorithms: readonly AlgorithmDefinition[] = [x25519, x448].flatMap(defineExchange);
