import { argon2d, argon2i, argon2id } from '@noble/hashes/argon2.js';
import { scrypt as nobleScrypt } from '@noble/hashes/scrypt.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineArgon2 as defineArgon2Rules, defineScrypt } from '@provender/rules/kdfs';

/** scrypt (RFC 7914). Its default costs need 1 GiB of memory: EVP_KDF-SCRYPT(7). */
export const scrypt: AlgorithmDefinition = /* @__PURE__ */ defineScrypt(({ pass, salt, n, r, p, length, memory }) =>
  nobleScrypt(pass, salt, { N: n, r, p, dkLen: length, maxmem: Math.max(memory, length) }),
);

/** Computes a variant of Argon2 from inputs that are within their bounds. They are named as noble names them. */
export type Argon2Function = (
  pass: Uint8Array,
  salt: Uint8Array,
  options: Record<'t' | 'm' | 'p' | 'version' | 'dkLen' | 'maxmem', number> &
    Record<'key' | 'personalization', Uint8Array>,
) => Uint8Array;

/** `defineArgon2` of `@provender/rules/kdfs`, for a function that takes noble's arguments. */
export function defineArgon2(name: string, compute: Argon2Function): AlgorithmDefinition {
  return defineArgon2Rules(name, ({ pass, salt, iter: t, memcost: m, lanes: p, version, secret, ad, length }) =>
    compute(pass, salt, { t, m, p, version, key: secret, personalization: ad, dkLen: length, maxmem: 2 ** 32 - 1 }),
  );
}

/** Argon2i, Argon2d and Argon2id (RFC 9106). Set "memcost": the default is only 8 KiB. See EVP_KDF-ARGON2(7). */
export const argon2Kdfs: readonly AlgorithmDefinition[] = [
  /* @__PURE__ */ defineArgon2('ARGON2I', argon2i),
  /* @__PURE__ */ defineArgon2('ARGON2D', argon2d),
  /* @__PURE__ */ defineArgon2('ARGON2ID', argon2id),
];
