import { randomBytes } from '@provender/core';
import { type AlgorithmDefinition, defineKem, param, wipe } from '@provender/core/provider';
import type { RawKey } from '../raw-keys/key.js';
import { defineRawKeys } from '../raw-keys/key-manager.js';
import { requireCiphertext } from '../raw-keys/peer.js';
import {
  isDecapsulationKey,
  isReduced,
  type MlKemSet,
  mlKem512,
  mlKem768,
  mlKem1024,
  SECRET_LENGTH,
  SEED_LENGTH,
} from './ml-kem-sets.js';
import { generationSeed } from './seeds.js';

/** "ikme" takes the place of randomness, for tests. As in OpenSSL, it serves one encapsulation. */
const kemParams = { ikme: param.bytes({ min: SECRET_LENGTH, max: SECRET_LENGTH }) };

/** Most keys serve once, and expanding the matrix ahead pays only for those that serve again. */
function fromSecondUse<T>(make: () => T): () => T | undefined {
  let uses = 0;
  let made: T | undefined;
  return () => {
    if (++uses === 2) made = make();
    return made;
  };
}

function defineSet(set: MlKemSet): AlgorithmDefinition[] {
  const { names, kem, ciphertextLength } = set;
  const expansions = (key: RawKey) => fromSecondUse(() => kem.prepare(key.pub));
  return [
    defineRawKeys({
      names,
      facts: { bits: set.bits, 'security-bits': set.securityBits, 'max-size': ciphertextLength },
      lengths: { ...set.lengths, seed: SEED_LENGTH },
      entropyParam: 'seed',
      generate: (provider, seed) => ({ seed: generationSeed(provider, seed, SEED_LENGTH) }),
      expand(seed) {
        const { secretKey, publicKey } = kem.keygen(seed);
        return { priv: secretKey, pub: publicKey };
      },
      publicOf: (priv) => kem.getPublicKey(priv),
      isPublic: (pub) => isReduced(set, pub),
      isPrivate: (priv, provider) => isDecapsulationKey(set, priv, provider.libctx),
    }),
    defineKem<RawKey, typeof kemParams>({
      names,
      params: kemParams,
      encapsulate(key, params, provider) {
        const message = params.ikme ?? randomBytes(provider.libctx, SECRET_LENGTH);
        params.ikme = undefined;
        const { cipherText, sharedSecret } =
          key.memo(expansions)()?.encapsulate(message) ?? kem.encapsulate(key.pub, message);
        wipe(message);
        return { ciphertext: cipherText, secret: sharedSecret };
      },
      decapsulate(key, ciphertext) {
        requireCiphertext(names[0], ciphertext, ciphertextLength);
        return (key.memo(expansions)() ?? kem).decapsulate(ciphertext, key.priv);
      },
    }),
  ];
}

/** FIPS 203: EVP_PKEY-ML-KEM(7) and EVP_KEM-ML-KEM(7). */
export const mlKemAlgorithms: readonly AlgorithmDefinition[] = [mlKem512, mlKem768, mlKem1024].flatMap(defineSet);
