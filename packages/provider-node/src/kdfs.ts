import crypto from 'node:crypto';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineHkdf, definePbkdf2, defineScrypt } from '@provender/rules/kdfs';
import { chosenHash } from './hashes.js';
import { hmacPrimitives } from './hmac.js';
import { plain, succeeds, unsupported } from './platform.js';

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
  return [defineHkdf(hmacPrimitives), definePbkdf2(hmacPrimitives), ...(hasScrypt ? [scrypt] : [])];
}
