import { ml_dsa44, ml_dsa65, ml_dsa87 } from '@noble/post-quantum/ml-dsa.js';
import { type AlgorithmDefinition, defineSignature, ProvenderError, param } from '@provender/core/provider';
import type { RawKey } from '../raw-keys/key.js';
import { defineRawKeys } from '../raw-keys/key-manager.js';
import { type Dimensions, isConsistent } from './ml-dsa-check.js';
import { generationSeed } from './seeds.js';
import { encodeMessage, identifiedBy, signingParams, withRandomness } from './signing.js';

const SEED_LENGTH = 32;
const RANDOM_LENGTH = 32;
const MU_LENGTH = 64;

/** With "mu", what is signed is μ of FIPS 204, algorithm 7, which the caller has computed from the message. */
const mlDsaParams = { ...signingParams(RANDOM_LENGTH), mu: param.flag() };

/** A parameter set of FIPS 204, 4. */
interface MlDsaSet extends Dimensions {
  readonly scheme: typeof ml_dsa65;
  readonly arc: number;
}

function defineSet(set: MlDsaSet): AlgorithmDefinition[] {
  const { internal, securityLevel } = set.scheme;
  const lengths = internal.lengths as Required<typeof internal.lengths>;
  const [size, oid] = [`${set.rows}${set.columns}`, `2.16.840.1.101.3.4.3.${set.arc}`];
  const names = [`ML-DSA-${size}`, `MLDSA${size}`, `id-ml-dsa-${size}`, oid];
  return [
    defineRawKeys({
      names,
      facts: {
        bits: 8 * lengths.publicKey,
        'security-bits': securityLevel,
        'max-size': lengths.signature,
        'mandatory-digest': '',
      },
      lengths: { seed: SEED_LENGTH, priv: lengths.secretKey, pub: lengths.publicKey },
      entropyParam: 'seed',
      generate: (provider, seed) => ({ seed: generationSeed(provider, seed, SEED_LENGTH) }),
      expand(seed) {
        const { secretKey, publicKey } = internal.keygen(seed);
        return { priv: secretKey, pub: publicKey };
      },
      publicOf: (priv) => internal.getPublicKey(priv),
      isPrivate(priv) {
        try {
          return isConsistent(set, priv, internal.getPublicKey(priv));
        } catch {
          // noble found a coefficient of s1 or s2 out of range.
          return false;
        }
      },
    }),
    defineSignature<RawKey, typeof mlDsaParams>({
      names,
      params: mlDsaParams,
      ...identifiedBy(oid),
      sign(key, message, params, provider) {
        const externalMu = params.mu ?? false;
        if (externalMu && message.length !== MU_LENGTH) {
          throw new ProvenderError(
            'ERR_DATA_LENGTH',
            `with "mu", ML-DSA signs ${MU_LENGTH} bytes, not ${message.length}.`,
          );
        }
        const signed = externalMu ? message : encodeMessage(message, params);
        return withRandomness(params, RANDOM_LENGTH, provider, (extraEntropy) =>
          internal.sign(signed, key.priv, { extraEntropy, externalMu }),
        );
      },
      verify(key, message, signature, params) {
        const externalMu = params.mu ?? false;
        if (signature.length !== lengths.signature || (externalMu && message.length !== MU_LENGTH)) return false;
        return internal.verify(signature, externalMu ? message : encodeMessage(message, params), key.pub, {
          externalMu,
        });
      },
    }),
  ];
}

/** FIPS 204: EVP_PKEY-ML-DSA(7) and EVP_SIGNATURE-ML-DSA(7). */
export const mlDsaAlgorithms: readonly AlgorithmDefinition[] = [
  { scheme: ml_dsa44, rows: 4, columns: 4, eta: 2, arc: 17 },
  { scheme: ml_dsa65, rows: 6, columns: 5, eta: 4, arc: 18 },
  { scheme: ml_dsa87, rows: 8, columns: 7, eta: 2, arc: 19 },
].flatMap(defineSet);
