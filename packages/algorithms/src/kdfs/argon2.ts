import { argon2d, argon2i, argon2id } from '@noble/hashes/argon2.js';
import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  defineKdf,
  invalidParam,
  ProvenderError,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { noBytes } from '../bytes/strings.js';
import { wrongLength } from '../derivation/blocks.js';

const MAX_UINT32 = 2 ** 32 - 1;

/** The bounds are those of RFC 9106, 3.1. Lanes run one after another, whatever "threads" is. */
const argon2Params = {
  pass: param.bytes(),
  salt: param.bytes({ min: 8 }),
  secret: param.bytes(),
  ad: param.bytes(),
  size: param.uint({ min: 4, max: MAX_UINT32 }),
  iter: param.uint({ min: 1, max: MAX_UINT32 }),
  threads: param.uint({ min: 1, max: 2 ** 24 - 1 }),
  lanes: param.uint({ min: 1, max: 2 ** 24 - 1 }),
  memcost: param.uint({ min: 8, max: MAX_UINT32 }),
  early_clean: param.flag(),
  version: param.uint(),
  properties: param.text(),
};

/** Computes a variant of Argon2 from inputs that are within their bounds. They are named as noble names them. */
export type Argon2Function = (
  pass: Uint8Array,
  salt: Uint8Array,
  options: Record<'t' | 'm' | 'p' | 'version' | 'dkLen' | 'maxmem', number> &
    Record<'key' | 'personalization', Uint8Array>,
) => Uint8Array;

/** The params and checks of EVP_KDF-ARGON2(7), around any implementation. */
export function defineArgon2(name: string, compute: Argon2Function): AlgorithmDefinition {
  return defineKdf({
    names: [name],
    params: argon2Params,
    size: ({ size }) => size,
    check({ version = 0x13 }) {
      if (version !== 0x10 && version !== 0x13) throw invalidParam('version', '16 or 19 (0x10 or 0x13)');
    },
    derive(length, params, provider) {
      const { size = length, iter = 3, threads = 1, lanes = 1, memcost = 8, version = 0x13 } = params;
      if (length !== size) throw wrongLength(name, `exactly ${size}`, length);
      if (length < 4) throw wrongLength(name, 'at least 4', length);
      if (threads > lanes) throw invalidParam('threads', 'no more than "lanes"');
      if (memcost < 8 * lanes) throw invalidParam('memcost', 'at least 8 times "lanes"');
      if (memcost * 1024 > MAX_UINT32) {
        throw new ProvenderError('ERR_UNSUPPORTED', `${name} cannot use 4 GiB or more here: lower "memcost" (KiB).`);
      }
      // The implementation has its own BLAKE2b. This fetch lets the context's policy refuse that, as it would in OpenSSL.
      provider.fetch(Digest, 'BLAKE2B-512', params.properties);
      const output = compute(params.pass ?? noBytes, required(params, 'salt'), {
        t: iter,
        m: memcost,
        p: lanes,
        version,
        key: params.secret ?? noBytes,
        personalization: params.ad ?? noBytes,
        dkLen: length,
        maxmem: MAX_UINT32,
      });
      if (params.early_clean) {
        wipe(params.pass, params.secret);
        delete params.pass;
        delete params.secret;
        // No password means an empty one, so the salt goes too: a second derivation then fails instead of using that.
        delete params.salt;
      }
      return output;
    },
  });
}

/** RFC 9106: EVP_KDF-ARGON2(7). */
export const argon2Kdfs: readonly AlgorithmDefinition[] = [
  defineArgon2('ARGON2I', argon2i),
  defineArgon2('ARGON2D', argon2d),
  defineArgon2('ARGON2ID', argon2id),
];
