import type { Digest } from '@provender/core';
import { type AlgorithmDefinition, copyBytes, wipe } from '@provender/core/provider';
import { digestParams } from '@provender/rules/digests';
import { addInto, bigEndian, noBytes } from '../bytes/strings.js';
import { fillWithBlocks, hashParts } from '../derivation/blocks.js';
import { defineDrbg } from './drbg.js';
import { digestStrength, fetchDrbgDigest, type Mechanism } from './generator.js';

function hashMechanism(digest: Digest): Mechanism {
  // SP 800-90A, table 2.
  const seedLength = digest.size > 32 ? 111 : 55;
  const value = new Uint8Array(seedLength);
  const constant = new Uint8Array(seedLength);
  let reseedCounter = 1;

  /** Hash_df: 10.3.1. */
  function deriveInto(target: Uint8Array, material: readonly Uint8Array[]): void {
    const derived = fillWithBlocks(seedLength, (counter) =>
      hashParts(digest, [Uint8Array.of(counter), bigEndian(8 * seedLength, 4), ...material]),
    );
    target.set(derived);
    wipe(derived);
  }

  function seed(...material: Uint8Array[]): void {
    deriveInto(value, material);
    deriveInto(constant, [Uint8Array.of(0), value]);
    reseedCounter = 1;
  }

  function addHash(prefix: number, input: Uint8Array): void {
    const hash = hashParts(digest, [Uint8Array.of(prefix), value, input]);
    addInto(value, hash);
    wipe(hash);
  }

  return {
    strength: digestStrength(digest.size),
    instantiate: seed,
    reseed: (entropy, input) => seed(Uint8Array.of(1), value, entropy, input),
    generate(length, input) {
      if (input.length > 0) addHash(2, input);
      const data = copyBytes(value);
      const output = fillWithBlocks(length, () => {
        const block = digest.digest(data);
        addInto(data, noBytes, 1);
        return block;
      });
      wipe(data);
      addHash(3, noBytes);
      addInto(addInto(value, constant), bigEndian(reseedCounter++, 8));
      return output;
    },
    destroy: () => wipe(value, constant),
  };
}

/** Hash_DRBG (SP 800-90A, 10.1.1) over the digest that the param "digest" names: EVP_RAND-HASH-DRBG(7). */
export const hashDrbg: AlgorithmDefinition = defineDrbg({
  name: 'HASH-DRBG',
  params: digestParams,
  primitive: 'digest',
  mechanism: (params, provider) => hashMechanism(fetchDrbgDigest(params, provider)),
});
