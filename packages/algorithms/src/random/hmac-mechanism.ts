import type { Digest } from '@provender/core';
import { copyBytes, wipe } from '@provender/core/provider';
import { fillWithBlocks } from '../derivation/blocks.js';
import { hmacOver } from '../macs/hmac.js';
import { digestStrength, type Mechanism } from './generator.js';

/** A mechanism whose state can be copied, as a KDF's context must be. */
export interface HmacMechanism extends Mechanism {
  clone(): HmacMechanism;
}

/** Returns the mechanism of HMAC_DRBG (SP 800-90A, 10.1.2). */
export function hmacMechanism(digest: Digest, key = new Uint8Array(digest.size), value = key.slice()): HmacMechanism {
  function update(...provided: Uint8Array[]): void {
    const rounds = provided.some((part) => part.length > 0) ? 2 : 1;
    const hmac = hmacOver(digest);
    for (let round = 0; round < rounds; round++) {
      hmac.withKey(key, (prf) => prf([value, Uint8Array.of(round), ...provided], key));
      hmac.withKey(key, (prf) => prf([value], value));
    }
  }

  return {
    strength: digestStrength(digest.size),
    instantiate(entropy, nonce, personalization) {
      key.fill(0);
      value.fill(1);
      update(entropy, nonce, personalization);
    },
    reseed: update,
    generate(length, input) {
      if (input.length > 0) update(input);
      const output = hmacOver(digest).withKey(key, (prf) =>
        fillWithBlocks(length, () => copyBytes(prf([value], value))),
      );
      update(input);
      return output;
    },
    clone: () => hmacMechanism(digest, key.slice(), value.slice()),
    destroy: () => wipe(key, value),
  };
}
