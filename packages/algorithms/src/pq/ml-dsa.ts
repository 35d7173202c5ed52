import { ml_dsa44, ml_dsa65, ml_dsa87 } from '@noble/post-quantum/ml-dsa.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineMlDsa, mlDsaSets } from '@provender/rules/pq';
import { isConsistent } from './ml-dsa-check.js';

/** The keys and signatures of FIPS 204: EVP_PKEY-ML-DSA(7) and EVP_SIGNATURE-ML-DSA(7). */
export const mlDsaAlgorithms: readonly AlgorithmDefinition[] = [ml_dsa44, ml_dsa65, ml_dsa87].flatMap(
  ({ internal }, index) =>
    defineMlDsa(mlDsaSets[index], {
      expand(seed) {
        const { secretKey, publicKey } = internal.keygen(seed);
        return { priv: secretKey, pub: publicKey };
      },
      publicOf: (priv) => internal.getPublicKey(priv),
      isPrivate(priv) {
        try {
          return isConsistent(mlDsaSets[index], priv, internal.getPublicKey(priv));
        } catch {
          // noble found a coefficient of s1 or s2 out of range.
          return false;
        }
      },
      sign: (key, data, extraEntropy, externalMu) => internal.sign(data, key.priv, { extraEntropy, externalMu }),
      verify: (key, data, signature, externalMu) => internal.verify(signature, data, key.pub, { externalMu }),
    }),
);
