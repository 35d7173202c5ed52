import type { Digest } from '@provender/core';
import { copyBytes, wipe } from '@provender/core/provider';
import { fillWithBlocks } from '../derivation/blocks.js';
import { hmacOver } from '../macs/hmac.js';
import { digestStrength, type Mechanism } from './mechanism.js';

/** HMAC_DRBG: SP 800-90A, 10.1.2. */
export class HmacMechanism implements Mechanism {
  readonly strength: number;
  readonly #digest: Digest;
  readonly #key: Uint8Array;
  readonly #value: Uint8Array;

  constructor(digest: Digest) {
    this.strength = digestStrength(digest.size);
    this.#digest = digest;
    this.#key = new Uint8Array(digest.size);
    this.#value = new Uint8Array(digest.size);
  }

  instantiate(entropy: Uint8Array, nonce: Uint8Array, personalization: Uint8Array): void {
    this.#key.fill(0);
    this.#value.fill(1);
    this.#update([entropy, nonce, personalization]);
  }

  reseed(entropy: Uint8Array, input: Uint8Array): void {
    this.#update([entropy, input]);
  }

  generate(length: number, input: Uint8Array): Uint8Array {
    if (input.length > 0) this.#update([input]);
    const output = hmacOver(this.#digest).withKey(this.#key, (prf) =>
      fillWithBlocks(length, () => copyBytes(prf([this.#value], this.#value))),
    );
    this.#update([input]);
    return output;
  }

  clone(): HmacMechanism {
    const copy = new HmacMechanism(this.#digest);
    copy.#key.set(this.#key);
    copy.#value.set(this.#value);
    return copy;
  }

  destroy(): void {
    wipe(this.#key, this.#value);
  }

  #update(provided: readonly Uint8Array[]): void {
    const rounds = provided.some((part) => part.length > 0) ? 2 : 1;
    const hmac = hmacOver(this.#digest);
    const [key, value] = [this.#key, this.#value];
    for (let round = 0; round < rounds; round++) {
      hmac.withKey(key, (prf) => prf([value, Uint8Array.of(round), ...provided], key));
      hmac.withKey(key, (prf) => prf([value], value));
    }
  }
}
