import { randomBytes } from '@provender/core';
import { type AlgorithmDefinition, concatBytes, defineKem, wipe } from '@provender/core/provider';
import type { DhGroup } from '../dhkem/suite.js';
import { dhGroup } from '../ec/dh-group.js';
import { namedCurve } from '../ec/named-curves.js';
import { x448, x25519 } from '../ecx/montgomery-curves.js';
import type { RawKey } from '../raw-keys/key.js';
import { defineRawKeys } from '../raw-keys/key-manager.js';
import { requireCiphertext } from '../raw-keys/peer.js';
import {
  isDecapsulationKey,
  isReduced,
  type MlKemSet,
  mlKem768,
  mlKem1024,
  SECRET_LENGTH,
  SEED_LENGTH,
} from './ml-kem-sets.js';

/** ML-KEM beside Diffie-Hellman. Keys, ciphertexts and secrets are each the two parts, joined in one order. */
interface Hybrid {
  readonly name: string;
  readonly set: MlKemSet;
  readonly isKemFirst: boolean;
  /** Those of the group's keys, which are known without setting up its curve. */
  readonly lengths: { readonly priv: number; readonly pub: number };
  group(): DhGroup;
}

const withMontgomery = (name: string, set: MlKemSet, group: DhGroup): Hybrid => ({
  name,
  set,
  isKemFirst: true,
  lengths: { priv: group.privateLength, pub: group.publicLength },
  group: () => group,
});

const withNist = (name: string, set: MlKemSet, bits: number): Hybrid => ({
  name,
  set,
  isKemFirst: false,
  lengths: { priv: bits / 8, pub: 1 + bits / 4 },
  group: () => dhGroup(namedCurve(`P-${bits}`)),
});

function defineHybrid({ name, set, isKemFirst, lengths, group }: Hybrid): AlgorithmDefinition[] {
  const { kem } = set;
  const ciphertextLength = set.ciphertextLength + lengths.pub;

  /** It wipes both parts. */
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
    facts: { bits: set.bits, 'security-bits': set.securityBits, 'max-size': ciphertextLength },
    lengths: { priv: set.lengths.priv + lengths.priv, pub: set.lengths.pub + lengths.pub },
    generate({ libctx }) {
      const seed = randomBytes(libctx, SEED_LENGTH);
      const { secretKey } = kem.keygen(seed);
      wipe(seed);
      return { priv: join(secretKey, group().randomPrivate(libctx)) };
    },
    publicOf(priv) {
      const parts = split(priv, lengths.priv);
      return join(kem.getPublicKey(parts.kem), group().publicOf(parts.dh));
    },
    isPublic(pub) {
      const parts = split(pub, lengths.pub);
      return isReduced(set, parts.kem) && group().isPublic(parts.dh);
    },
    isPrivate(priv, { libctx }) {
      const parts = split(priv, lengths.priv);
      return group().isPrivate(parts.dh) && isDecapsulationKey(set, parts.kem, libctx);
    },
  });

  const mechanism = defineKem<RawKey>({
    names: [name],
    encapsulate(key, _params, { libctx }) {
      const pub = split(key.pub, lengths.pub);
      const [message, ephemeral] = [randomBytes(libctx, SECRET_LENGTH), group().randomPrivate(libctx)];
      try {
        const agreed = group().agree(ephemeral, pub.dh);
        const { cipherText, sharedSecret } = kem.encapsulate(pub.kem, message);
        return { ciphertext: join(cipherText, group().publicOf(ephemeral)), secret: join(sharedSecret, agreed) };
      } finally {
        wipe(message, ephemeral);
      }
    },
    decapsulate(key, ciphertext) {
      requireCiphertext(name, ciphertext, ciphertextLength);
      const [priv, received] = [split(key.priv, lengths.priv), split(ciphertext, lengths.pub)];
      const agreed = group().agree(priv.dh, received.dh);
      return join(kem.decapsulate(received.kem, priv.kem), agreed);
    },
  });
  return [keys, mechanism];
}

/** The hybrid key shares of TLS 1.3: draft-ietf-tls-ecdhe-mlkem. */
export const hybridKemAlgorithms: readonly AlgorithmDefinition[] = [
  withMontgomery('X25519MLKEM768', mlKem768, x25519.group),
  withMontgomery('X448MLKEM1024', mlKem1024, x448.group),
  withNist('SecP256r1MLKEM768', mlKem768, 256),
  withNist('SecP384r1MLKEM1024', mlKem1024, 384),
].flatMap(defineHybrid);
