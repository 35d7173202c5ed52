import { scrypt as nobleScrypt } from '@noble/hashes/scrypt.js';
import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKdf,
  invalidParam,
  ProvenderError,
  param,
  required,
} from '@provender/core/provider';

const DEFAULT_MAX_MEMORY = 1025 * 2 ** 20;

/** Shared with scrypt as a type of key. */
export const scryptNames = ['SCRYPT', 'id-scrypt', '1.3.6.1.4.1.11591.4.11'];

/** `n`, `r` and `p` are the costs of RFC 7914, 2. */
export const scryptParams = {
  pass: param.bytes(),
  salt: param.bytes(),
  n: param.uint({ min: 2 }),
  r: param.uint({ min: 1 }),
  p: param.uint({ min: 1 }),
  maxmem_bytes: param.bigint({ min: 1 }),
  properties: param.text(),
};

/** RFC 7914: EVP_KDF-SCRYPT(7). */
export const scrypt: AlgorithmDefinition = defineKdf({
  names: scryptNames,
  params: scryptParams,
  check({ n }) {
    if (n !== undefined && BigInt(n) & BigInt(n - 1)) throw invalidParam('n', 'a power of two');
  },
  derive(length, params, provider) {
    const pass = required(params, 'pass');
    const salt = required(params, 'salt');
    const { n = 2 ** 20, r = 8, p = 1, maxmem_bytes: maxMemory = DEFAULT_MAX_MEMORY } = params;
    if (n >= 2 ** (16 * r)) throw invalidParam('n', 'less than 2 to the power of 16 times "r"');
    if (p * r >= 2 ** 30) throw invalidParam('p', 'less than 2 to the power of 30, divided by "r"');
    const memory = 128 * r * (n + p + 2);
    if (memory > maxMemory) {
      throw new ProvenderError(
        'ERR_LIMIT_EXCEEDED',
        `SCRYPT needs ${memory} bytes for these params, over the limit of ${maxMemory}. ` +
          'If you trust them, raise it with the param "maxmem_bytes".',
      );
    }
    // noble hashes with its own SHA-256. This fetch lets the context's policy refuse that, as it would in OpenSSL.
    provider.fetch(Digest, 'SHA2-256', params.properties);
    return nobleScrypt(pass, salt, { N: n, r, p, dkLen: length, maxmem: Math.max(memory, length) });
  },
});
