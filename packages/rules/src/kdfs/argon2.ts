import { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  type Awaitable,
  after,
  defineKdf,
  invalidParam,
  ProvenderError,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { wrongLength } from './wrong-length.js';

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

/** The checked params of Argon2. `memcost` is in KiB, and less than 4 GiB. */
export type Argon2Input = Readonly<
  Record<'pass' | 'salt' | 'secret' | 'ad', Uint8Array> &
    Record<'iter' | 'memcost' | 'lanes' | 'version' | 'length', number>
>;

/**
 * Defines ARGON2I, ARGON2D or ARGON2ID (RFC 9106). As in OpenSSL the defaults are 3 passes over 8 KiB in one lane,
 * which is far too little memory for passwords: EVP_KDF-ARGON2(7).
 */
export function defineArgon2(name: string, derive: (input: Argon2Input) => Awaitable<Uint8Array>): AlgorithmDefinition {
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
      // The primitive has its own BLAKE2b. This fetch lets the context's policy refuse that, as it would in OpenSSL.
      provider.fetch(Digest, 'BLAKE2B-512', params.properties);
      const noBytes = new Uint8Array(0);
      const { pass = noBytes, secret = noBytes, ad = noBytes } = params;
      const salt = required(params, 'salt');
      return after(derive({ pass, salt, secret, ad, iter, memcost, lanes, version, length }), (output) => {
        if (!params.early_clean) return output;
        wipe(pass, secret);
        // No password means an empty one, so the salt goes too: a second derivation then fails instead of using that.
        for (const key of ['pass', 'secret', 'salt'] as const) delete params[key];
        return output;
      });
    },
  });
}
