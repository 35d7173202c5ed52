import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineFixedHkdfs, defineHkdf, definePbkdf2 } from '@provender/rules/kdfs';
import { hmacOver } from '../macs/hmac.js';

/** HKDF (RFC 5869). It is for keys, and too fast for passwords: EVP_KDF-HKDF(7). */
export const hkdf: AlgorithmDefinition = /* @__PURE__ */ defineHkdf({ overFetched: hmacOver });

/** HKDF-SHA256, HKDF-SHA384 and HKDF-SHA512 (RFC 8619): EVP_KDF-HKDF(7). */
export const fixedHkdfs: readonly AlgorithmDefinition[] = /* @__PURE__ */ defineFixedHkdfs({ overFetched: hmacOver });

/** PBKDF2 (RFC 8018, 5.2). The defaults, SHA-1 and 2,048 iterations, are too weak for new passwords: EVP_KDF-PBKDF2(7). */
export const pbkdf2: AlgorithmDefinition = /* @__PURE__ */ definePbkdf2({ overFetched: hmacOver });
