import crypto from 'node:crypto';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineFixedHkdfs, defineHkdf, definePbkdf2, defineScrypt } from '@provender/rules/kdfs';
import { type HmacFunctions, type HmacPrimitives, hmacOverHash } from '@provender/rules/macs';
import { chosenHash, type PlatformHash, platformHashes } from './hashes.js';
import { lazily, plain, succeeds, unsupported } from './platform.js';

/** The platform's own Hmac cannot be copied and costs more than two one-shot hashes, and its HKDF has no modes. */
function hmacOver(hash: PlatformHash): HmacFunctions {
  return {
    ...hmacOverHash(hash),
    pbkdf2(pass, salt, iterations, length) {
      if (iterations >= 2 ** 31) throw unsupported('that many iterations');
      try {
        return plain(crypto.pbkdf2Sync(pass, salt, iterations, length, hash.id));
      } catch {
        // Bun and Deno have hashes that their PBKDF2 does not take. The shared loop takes any.
        return undefined;
      }
    },
  };
}

const byDigest = lazily(() => new Map([...platformHashes()].map(([name, hash]) => [name, hmacOver(hash)])));

/** HMAC over the platform's hashes. */
export const hmacPrimitives: HmacPrimitives = {
  backend: 'node:crypto',
  overOwn: ({ names }) => byDigest().get(names[0]),
};

/** Returns HKDF and PBKDF2, and scrypt if the running platform has it. */
export function kdfs(): AlgorithmDefinition[] {
  const scrypt = defineScrypt(({ pass, salt, n, r, p, length, memory, properties }, provider) => {
    chosenHash(provider, 'SHA256', properties);
    try {
      // The rules have applied the caller's limit. Runtimes count memory differently, so theirs must not decide.
      return plain(crypto.scryptSync(pass, salt, length, { N: n, r, p, maxmem: 2 * memory }));
    } catch {
      throw unsupported('scrypt with these costs');
    }
  });
  const one = Uint8Array.of(1);
  const hasScrypt = succeeds(() => crypto.scryptSync(one, one, 7, { N: 2, r: 1, p: 1 }).length === 7);
  return [
    defineHkdf(hmacPrimitives),
    ...defineFixedHkdfs(hmacPrimitives),
    definePbkdf2(hmacPrimitives),
    ...(hasScrypt ? [scrypt] : []),
  ];
}
