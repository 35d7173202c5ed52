import * as noble from '@noble/post-quantum/slh-dsa.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineSlhDsa, slhDsaSets } from '@provender/rules/pq';

/** The keys and signatures of FIPS 205: EVP_PKEY-SLH-DSA(7) and EVP_SIGNATURE-SLH-DSA(7). */
export const slhDsaAlgorithms: readonly AlgorithmDefinition[] = [
  ...[noble.slh_dsa_sha2_128s, noble.slh_dsa_sha2_128f, noble.slh_dsa_sha2_192s, noble.slh_dsa_sha2_192f],
  ...[noble.slh_dsa_sha2_256s, noble.slh_dsa_sha2_256f, noble.slh_dsa_shake_128s, noble.slh_dsa_shake_128f],
  ...[noble.slh_dsa_shake_192s, noble.slh_dsa_shake_192f, noble.slh_dsa_shake_256s, noble.slh_dsa_shake_256f],
].flatMap(({ internal }, index) =>
  defineSlhDsa(slhDsaSets[index], {
    privateOf: (seed) => internal.keygen(seed).secretKey,
    sign: (key, data, extraEntropy) => internal.sign(data, key.priv, { extraEntropy }),
    verify: (key, data, signature) => internal.verify(signature, data, key.pub),
  }),
);
