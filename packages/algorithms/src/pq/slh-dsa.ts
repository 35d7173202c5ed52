import * as noble from '@noble/post-quantum/slh-dsa.js';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineSignature,
  Select,
  timingSafeEqual,
  wipe,
} from '@provender/core/provider';
import type { RawKey } from '../raw-keys/key.js';
import { defineRawKeys } from '../raw-keys/key-manager.js';
import { generationSeed } from './seeds.js';
import { encodeMessage, identifiedBy, signingParams, withRandomness } from './signing.js';

/** The parameter sets of FIPS 205, 11, in the order of their OIDs. */
const sets = [
  ['SHA2-128s', noble.slh_dsa_sha2_128s],
  ['SHA2-128f', noble.slh_dsa_sha2_128f],
  ['SHA2-192s', noble.slh_dsa_sha2_192s],
  ['SHA2-192f', noble.slh_dsa_sha2_192f],
  ['SHA2-256s', noble.slh_dsa_sha2_256s],
  ['SHA2-256f', noble.slh_dsa_sha2_256f],
  ['SHAKE-128s', noble.slh_dsa_shake_128s],
  ['SHAKE-128f', noble.slh_dsa_shake_128f],
  ['SHAKE-192s', noble.slh_dsa_shake_192s],
  ['SHAKE-192f', noble.slh_dsa_shake_192f],
  ['SHAKE-256s', noble.slh_dsa_shake_256s],
  ['SHAKE-256f', noble.slh_dsa_shake_256f],
] as const;

const FIRST_ARC = 20;

function defineSet([set, { internal }]: (typeof sets)[number], index: number): AlgorithmDefinition[] {
  const lengths = internal.lengths as Required<typeof internal.lengths>;
  const n = lengths.publicKey / 2;
  const oid = `2.16.840.1.101.3.4.3.${FIRST_ARC + index}`;
  const names = [`SLH-DSA-${set}`, `id-slh-dsa-${set.toLowerCase()}`, oid];
  const params = signingParams(n);
  return [
    defineRawKeys({
      names,
      facts: { bits: 16 * n, 'security-bits': 8 * n, 'max-size': lengths.signature, 'mandatory-digest': '' },
      lengths: { priv: 4 * n, pub: 2 * n },
      entropyParam: 'seed',
      generate(provider, given) {
        const seed = generationSeed(provider, given, 3 * n);
        const { secretKey, publicKey } = internal.keygen(seed);
        wipe(seed);
        return { priv: secretKey, pub: publicKey };
      },
      // A private key ends with its public key, and OpenSSL lets that be left out if it is given beside it.
      rearrange({ priv, pub }) {
        if (priv?.length !== 2 * n || !pub) return { priv, pub };
        const whole = concatBytes([priv, pub]);
        wipe(priv);
        return { priv: whole, pub };
      },
      publicOf: (priv) => internal.getPublicKey(priv),
      // Any bytes are well formed. Whether they give the root takes as long to learn as to generate a key.
      isPrivate: () => true,
      validate(key, selection) {
        if ((selection & Select.keypair) !== Select.keypair) return true;
        const { secretKey, publicKey } = internal.keygen(key.priv.subarray(0, 3 * n));
        wipe(secretKey);
        return timingSafeEqual(publicKey, key.pub);
      },
    }),
    defineSignature<RawKey, typeof params>({
      names,
      params,
      ...identifiedBy(oid),
      sign: (key, message, values, provider) =>
        withRandomness(values, n, provider, (extraEntropy) =>
          internal.sign(encodeMessage(message, values), key.priv, { extraEntropy }),
        ),
      verify: (key, message, signature, values) =>
        signature.length === lengths.signature && internal.verify(signature, encodeMessage(message, values), key.pub),
    }),
  ];
}

/** FIPS 205: EVP_PKEY-SLH-DSA(7) and EVP_SIGNATURE-SLH-DSA(7). */
export const slhDsaAlgorithms: readonly AlgorithmDefinition[] = sets.flatMap(defineSet);
