import { randomBytes } from '@provender/core';
import { type AlgorithmDefinition, concatBytes, defineKem, wipe } from '@provender/core/provider';
import type { DhGroup } from '../dhkem/suite.js';
import { requireCiphertext } from '../key-pairs/peer.js';
import { RawKey } from '../raw-keys/key.js';
import { defineRawKeys } from '../raw-keys/key-manager.js';
import {
  derivationOf,
  encapsulate,
  isDecapsulationKey,
  isReduced,
  type MlKemFacts,
  type MlKemPrimitives,
  SEED_LENGTH,
} from './ml-kem.js';

/** ML-KEM beside Diffie-Hellman. Keys, ciphertexts and secrets are each the two parts, joined in one order. */
export interface HybridKem {
  readonly name: string;
  readonly set: MlKemFacts;
  readonly kem: MlKemPrimitives & Required<Pick<MlKemPrimitives, 'expand'>>;
  readonly group: DhGroup;
}

/** Returns the key manager and the KEM of a hybrid key share of TLS 1.3: draft-ietf-tls-ecdhe-mlkem. */
export function defineHybridKem({ name, set, kem, group }: HybridKem): AlgorithmDefinition[] {
  const { privateLength, publicLength } = group;
  const ciphertextLength = set.ciphertextLength + publicLength;
  const derivation = derivationOf(set);
  // ML-KEM comes first beside X25519 and X448, and second beside a NIST curve.
  const isKemFirst = name.startsWith('X');

  /** Joins two parts, and wipes them. */
  function join(kemPart: Uint8Array, dhPart: Uint8Array): Uint8Array {
    const joined = concatBytes(isKemFirst ? [kemPart, dhPart] : [dhPart, kemPart]);
    wipe(kemPart, dhPart);
    return joined;
  }
  const split = (bytes: Uint8Array, dhLength: number): { kem: Uint8Array; dh: Uint8Array } =>
    isKemFirst
      ? { kem: bytes.subarray(0, -dhLength), dh: bytes.subarray(-dhLength) }
      : { kem: bytes.subarray(dhLength), dh: bytes.subarray(0, dhLength) };

  const keys = defineRawKeys({
    names: [name],
    facts: { ...set.facts, 'max-size': ciphertextLength },
    lengths: { priv: set.lengths.priv + privateLength, pub: set.lengths.pub + publicLength },
    generate({ libctx }) {
      const seed = randomBytes(libctx, SEED_LENGTH);
      const { priv } = kem.expand(seed);
      wipe(seed);
      return { priv: join(priv, group.randomPrivate(libctx)) };
    },
    publicOf(priv) {
      const parts = split(priv, privateLength);
      return join(derivation.publicOf(parts.kem), group.publicOf(parts.dh));
    },
    isPublic(pub) {
      const parts = split(pub, publicLength);
      return isReduced(set, parts.kem) && group.isPublic(parts.dh);
    },
    isPrivate(priv, { libctx }) {
      const parts = split(priv, privateLength);
      return group.isPrivate(parts.dh) && isDecapsulationKey(set, kem, parts.kem, libctx);
    },
  });

  const mechanism = defineKem<RawKey>({
    names: [name],
    encapsulate(key, _params, { libctx }) {
      const pub = split(key.pub, publicLength);
      const { ciphertext, secret } = encapsulate(kem, new RawKey(derivation, { pub: pub.kem }), libctx);
      const ephemeral = group.randomPrivate(libctx);
      try {
        const agreed = group.agree(ephemeral, pub.dh);
        return { ciphertext: join(ciphertext, group.publicOf(ephemeral)), secret: join(secret, agreed) };
      } finally {
        wipe(secret, ephemeral);
      }
    },
    decapsulate(key, ciphertext) {
      requireCiphertext(name, ciphertext, ciphertextLength);
      const [priv, received] = [split(key.priv, privateLength), split(ciphertext, publicLength)];
      const agreed = group.agree(priv.dh, received.dh);
      return join(kem.decapsulate(new RawKey(derivation, { priv: priv.kem }), received.kem), agreed);
    },
  });
  return [keys, mechanism];
}
