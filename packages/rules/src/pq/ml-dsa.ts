import { type AlgorithmDefinition, defineSignature, ProvenderError, param } from '@provender/core/provider';
import type { Derivation, RawKey } from '../raw-keys/key.js';
import { defineRawKeys, type RawKeyFacts } from '../raw-keys/key-manager.js';
import { generationSeed } from './seeds.js';
import { encodeMessage, identifiedBy, signingParams, withRandomness } from './signing.js';

const SEED_LENGTH = 32;
const RANDOM_LENGTH = 32;
const MU_LENGTH = 64;

/** A parameter set of FIPS 204, 4, with the dimensions of A and the bound on secret coefficients. */
export interface MlDsaFacts extends RawKeyFacts {
  readonly rows: number;
  readonly columns: number;
  readonly eta: number;
}

/** What a back end supplies for one set of ML-DSA. `data` is M′, or μ if `isMu` is set. */
export interface MlDsaPrimitives extends Required<Pick<Derivation, 'expand' | 'publicOf'>> {
  /** Whether s1 and s2 of a private key are in range, and its tr and t0 follow from them. */
  isPrivate(priv: Uint8Array): boolean;
  /** FIPS 204, algorithm 7. `randomness` is `false` for the deterministic variant. */
  sign(key: RawKey, data: Uint8Array, randomness: Uint8Array | false, isMu: boolean): Uint8Array;
  /** FIPS 204, algorithm 8, on a signature of the right length. */
  verify(key: RawKey, data: Uint8Array, signature: Uint8Array, isMu: boolean): boolean;
}

/** The facts of ML-DSA-44, ML-DSA-65 and ML-DSA-87, in that order: FIPS 204, tables 1 and 2. */
export const mlDsaSets: readonly MlDsaFacts[] = [
  { rows: 4, columns: 4, eta: 2, priv: 2560, pub: 1312, signature: 2420 },
  { rows: 6, columns: 5, eta: 4, priv: 4032, pub: 1952, signature: 3309 },
  { rows: 8, columns: 7, eta: 2, priv: 4896, pub: 2592, signature: 4627 },
].map(({ priv, pub, signature, ...dimensions }, index) => {
  const size = `${dimensions.rows}${dimensions.columns}`;
  return {
    ...dimensions,
    names: [`ML-DSA-${size}`, `MLDSA${size}`, `id-ml-dsa-${size}`, `2.16.840.1.101.3.4.3.${17 + index}`],
    facts: { bits: 8 * pub, 'security-bits': 128 + 64 * index, 'max-size': signature, 'mandatory-digest': '' },
    lengths: { seed: SEED_LENGTH, priv, pub },
  };
});

/** Returns the key manager and the signature of one of `mlDsaSets`: EVP_PKEY-ML-DSA(7), EVP_SIGNATURE-ML-DSA(7). */
export function defineMlDsa(set: MlDsaFacts, primitives: MlDsaPrimitives): AlgorithmDefinition[] {
  const { expand, publicOf, isPrivate } = primitives;
  // With "mu", what is signed is μ of FIPS 204, algorithm 7, which the caller has computed from the message.
  const params = { ...signingParams(RANDOM_LENGTH), mu: param.flag() };
  return [
    defineRawKeys({
      ...set,
      entropyParam: 'seed',
      generate: (provider, seed) => ({ seed: generationSeed(provider, seed, SEED_LENGTH) }),
      expand,
      publicOf,
      isPrivate,
    }),
    defineSignature<RawKey, typeof params>({
      ...identifiedBy(set),
      params,
      sign(key, message, values, provider) {
        const { mu = false } = values;
        if (mu && message.length !== MU_LENGTH) {
          const problem = `with "mu", ML-DSA signs ${MU_LENGTH} bytes, not ${message.length}.`;
          throw new ProvenderError('ERR_DATA_LENGTH', problem);
        }
        const data = encodeMessage(message, values);
        return withRandomness(values, RANDOM_LENGTH, provider, (random) => primitives.sign(key, data, random, mu));
      },
      verify(key, message, signature, values) {
        const [{ mu = false }, data] = [values, encodeMessage(message, values)];
        if (signature.length !== set.facts['max-size'] || (mu && message.length !== MU_LENGTH)) return false;
        return primitives.verify(key, data, signature, mu);
      },
    }),
  ];
}
