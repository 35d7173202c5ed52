import type { Digest } from '@provender/core';
import { type AlgorithmDefinition, copyBytes, wipe } from '@provender/core/provider';
import { digestParams } from '@provender/rules/digests';
import { addInto, bigEndian, noBytes } from '../bytes/strings.js';
import { fillWithBlocks, hashParts } from '../derivation/blocks.js';
import { defineDrbg } from './drbg.js';
import { digestStrength, fetchDrbgDigest, type Mechanism } from './mechanism.js';

class HashMechanism implements Mechanism {
  readonly strength: number;
  readonly #digest: Digest;
  readonly #value: Uint8Array;
  readonly #constant: Uint8Array;
  #reseedCounter = 1;

  constructor(digest: Digest) {
    // SP 800-90A, table 2.
    const seedLength = digest.size > 32 ? 111 : 55;
    this.strength = digestStrength(digest.size);
    this.#digest = digest;
    this.#value = new Uint8Array(seedLength);
    this.#constant = new Uint8Array(seedLength);
  }

  instantiate(entropy: Uint8Array, nonce: Uint8Array, personalization: Uint8Array): void {
    this.#seed([entropy, nonce, personalization]);
  }

  reseed(entropy: Uint8Array, input: Uint8Array): void {
    this.#seed([Uint8Array.of(1), this.#value, entropy, input]);
  }

  generate(length: number, input: Uint8Array): Uint8Array {
    if (input.length > 0) this.#addHash(2, input);
    const data = copyBytes(this.#value);
    const output = fillWithBlocks(length, () => {
      const block = this.#digest.digest(data);
      addInto(data, noBytes, 1);
      return block;
    });
    wipe(data);
    this.#addHash(3, noBytes);
    addInto(addInto(this.#value, this.#constant), bigEndian(this.#reseedCounter++, 8));
    return output;
  }

  destroy(): void {
    wipe(this.#value, this.#constant);
  }

  #addHash(prefix: number, input: Uint8Array): void {
    const hash = hashParts(this.#digest, [Uint8Array.of(prefix), this.#value, input]);
    addInto(this.#value, hash);
    wipe(hash);
  }

  #seed(material: readonly Uint8Array[]): void {
    this.#deriveInto(this.#value, material);
    this.#deriveInto(this.#constant, [Uint8Array.of(0), this.#value]);
    this.#reseedCounter = 1;
  }

  /** Hash_df: 10.3.1. */
  #deriveInto(target: Uint8Array, material: readonly Uint8Array[]): void {
    const derived = fillWithBlocks(target.length, (counter) =>
      hashParts(this.#digest, [Uint8Array.of(counter), bigEndian(8 * target.length, 4), ...material]),
    );
    target.set(derived);
    wipe(derived);
  }
}

/** Hash_DRBG (SP 800-90A, 10.1.1) over the digest that the param "digest" names: EVP_RAND-HASH-DRBG(7). */
export const hashDrbg: AlgorithmDefinition = defineDrbg({
  name: 'HASH-DRBG',
  params: digestParams,
  primitive: 'digest',
  mechanism: (params, provider) => new HashMechanism(fetchDrbgDigest(params, provider)),
});
