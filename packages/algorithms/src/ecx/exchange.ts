import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineXdh, defineXdhKem, x448, x25519 } from '@provender/rules/ecx';
import { x448Primitives, x25519Primitives } from './montgomery-curves.js';

/** The keys and exchanges of RFC 7748: EVP_KEYEXCH-X25519(7) and EVP_KEYEXCH-X448(7). */
export const xdhAlgorithms: readonly AlgorithmDefinition[] = [
  ...defineXdh(x25519, x25519Primitives),
  ...defineXdh(x448, x448Primitives),
];

/** The DHKEMs of RFC 9180 on those curves: EVP_KEM-X25519(7) and EVP_KEM-X448(7). */
export const ecxKems: readonly AlgorithmDefinition[] = [
  /* @__PURE__ */ defineXdhKem(x25519, x25519Primitives),
  /* @__PURE__ */ defineXdhKem(x448, x448Primitives),
];
