import { defineArgon2 } from '@provender/algorithms/kdfs';
import type { AlgorithmDefinition } from '@provender/core/provider';
import type { Sodium } from './sodium.js';
import { unsupported } from './unsupported.js';

// hash-wasm's Argon2 takes more params, but only through promises.

/** Each row: the name, libsodium's number for it, and the fewest passes that libsodium will make. */
const VARIANTS = [
  ['ARGON2I', 1, 3],
  ['ARGON2ID', 2, 1],
] as const;

/** What libsodium allocates besides the blocks, at most: their alignment, and 8 bytes for every fourth block. */
function overhead(memory: number): number {
  return 2 ** 17 + memory / 512;
}

/** RFC 9106, as far as `crypto_pwhash` goes: EVP_KDF-ARGON2(7). */
export function argon2Algorithms(sodium: Sodium): AlgorithmDefinition[] {
  return VARIANTS.map(([name, id, fewestPasses]) =>
    defineArgon2(name, (pass, salt, { t: passes, m: kibibytes, p: lanes, version, key, personalization, dkLen }) => {
      if (lanes > 1 || version !== 0x13 || key.length > 0 || personalization.length > 0)
        throw unsupported('Argon2 with several lanes, a secret, associated data or version 16');
      if (salt.length !== 16 || dkLen < 16 || passes < fewestPasses)
        throw unsupported(`${name} without a salt of 16 bytes, 16 bytes of output and ${fewestPasses} passes or more`);
      const memory = 1024 * kibibytes;
      return sodium.lend([pass, salt, dkLen], ([passAt, saltAt, output]) => {
        const status = sodium.c._crypto_pwhash(output, dkLen, 0, passAt, pass.length, 0, saltAt, passes, 0, memory, id);
        if (status !== 0) throw unsupported('Argon2 with this much memory');
        // libsodium frees the blocks without wiping them. They are the only free space of that size.
        sodium.lend([memory + overhead(memory)], () => {});
        return sodium.read(output, dkLen);
      });
    }),
  );
}
