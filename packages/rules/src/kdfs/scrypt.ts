import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  type Awaitable,
  defineKdf,
  invalidParam,
  ProvenderError,
  type ProviderContext,
  param,
  required,
} from '@provender/core/provider';

const DEFAULT_MAX_MEMORY = 1025 * 2 ** 20;

/** The names of scrypt. */
export const scryptNames: readonly string[] = ['SCRYPT', 'id-scrypt', '1.3.6.1.4.1.11591.4.11'];

/** The params of scrypt. `n`, `r` and `p` are the costs of RFC 7914, 2. */
export const scryptParams = {
  pass: param.bytes(),
  salt: param.bytes(),
  n: param.uint({ min: 2 }),
  r: param.uint({ min: 1 }),
  p: param.uint({ min: 1 }),
  maxmem_bytes: param.bigint({ min: 1 }),
  properties: param.text(),
};

/** The checked params of scrypt. `memory` is the bytes that the costs need, and `properties` the query for SHA-256. */
export interface ScryptInput extends Readonly<Record<'n' | 'r' | 'p' | 'length' | 'memory', number>> {
  readonly pass: Uint8Array;
  readonly salt: Uint8Array;
  readonly properties: string | undefined;
}

/**
 * Defines scrypt (RFC 7914). The defaults are n = 2^20, r = 8 and p = 1, which need 1 GiB. Costs that need more than
 * "maxmem_bytes", by default 1,025 MiB, throw `ERR_LIMIT_EXCEEDED`: EVP_KDF-SCRYPT(7).
 */
export function defineScrypt(
  derive: (input: ScryptInput, provider: ProviderContext) => Awaitable<Uint8Array>,
): AlgorithmDefinition {
  return defineKdf({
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
      // The primitive has its own SHA-256. This fetch lets the context's policy refuse that, as it would in OpenSSL.
      provider.fetch(Digest, 'SHA2-256', params.properties);
      return derive({ pass, salt, n, r, p, length, memory, properties: params.properties }, provider);
    },
  });
}
