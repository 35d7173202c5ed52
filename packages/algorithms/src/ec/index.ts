import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineEcdh, defineEcdsa, defineEcKem, defineEcKeys, defineSm2, ecdsaArithmetic } from '@provender/rules/ec';
import { ecPrimitives } from './primitives.js';

export type { GroupElement, NobleCurve } from './curve.js';
export type { NobleKey as EcKey } from './primitives.js';

/** EC keys on every prime curve: EVP_KEYMGMT-EC(7). */
export const ecKeys: AlgorithmDefinition = /* @__PURE__ */ defineEcKeys(ecPrimitives);

/** ECDSA, and its forms with a fixed digest: EVP_SIGNATURE-ECDSA(7). */
export const ecdsaSignatures: readonly AlgorithmDefinition[] = /* @__PURE__ */ (() =>
  defineEcdsa({ backend: 'noble', ...ecdsaArithmetic(ecPrimitives) }))();

/** ECDH, with or without the X9.63 KDF: EVP_KEYEXCH-ECDH(7). */
export const ecdh: AlgorithmDefinition = /* @__PURE__ */ defineEcdh(ecPrimitives);

/** DHKEM on P-256, P-384 and P-521: EVP_KEM-EC(7). */
export const ecKem: AlgorithmDefinition = /* @__PURE__ */ defineEcKem(ecPrimitives);

/** The keys, the signature and the cipher of GB/T 32918: EVP_PKEY-SM2(7). */
export const sm2Algorithms: readonly AlgorithmDefinition[] = /* @__PURE__ */ defineSm2(ecPrimitives);

/** Everything on Weierstrass curves. */
export const ecAlgorithms: readonly AlgorithmDefinition[] = /* @__PURE__ */ [
  ecKeys,
  ecdsaSignatures,
  ecdh,
  ecKem,
  sm2Algorithms,
].flat();
