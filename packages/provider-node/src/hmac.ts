import crypto from 'node:crypto';
import { type HmacFunctions, type HmacPrimitives, hmacOverHash } from '@provender/rules/macs';
import { type PlatformHash, platformHashes } from './hashes.js';
import { lazily, plain, unsupported } from './platform.js';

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
