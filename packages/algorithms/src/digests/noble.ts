import type { CHash, Hash } from '@noble/hashes/utils.js';
import type { Digest } from '@provender/core';
import type { AlgorithmDefinition } from '@provender/core/provider';
import type { DigestPrimitives, HashState } from '@provender/rules/digests';

const backing = Symbol('noble hash');

/** A noble hash in progress, keyed or not, as the state of a digest or a MAC. */
export class NobleState implements HashState {
  readonly size: number;
  readonly blockSize: number;
  readonly #hash: Hash<unknown>;

  /** With a smaller `size`, the output is cut to it. */
  constructor(hash: Hash<unknown>, size: number = hash.outputLen) {
    this.size = size;
    this.blockSize = hash.blockLen;
    this.#hash = hash;
  }

  update(bytes: Uint8Array): void {
    this.#hash.update(bytes);
  }

  final(): Uint8Array {
    const output = this.#hash.digest();
    return output.length > this.size ? output.slice(0, this.size) : output;
  }

  clone(): NobleState {
    return new NobleState(this.#hash.clone() as Hash<unknown>, this.size);
  }

  destroy(): void {
    this.#hash.destroy();
  }
}

/** Returns a noble hash as a digest's primitives. */
export function noblePrimitives(hash: CHash): DigestPrimitives {
  return { create: () => new NobleState(hash.create()), digest: (bytes) => hash(bytes) };
}

/** Defines a digest from a noble hash, and marks its dispatch table for `nobleHashOf`. */
export function markedDigest(
  hash: CHash,
  define: (primitives: DigestPrimitives) => AlgorithmDefinition,
): AlgorithmDefinition {
  const definition = define(noblePrimitives(hash));
  return { ...definition, table: () => Object.assign(definition.table(), { [backing]: hash }) };
}

/**
 * Returns the noble hash behind a fetched digest, or `undefined` if it has none. The mark is on the dispatch table, so
 * a provider that wraps the table to add its own checks is never bypassed.
 */
export function nobleHashOf(digest: Digest): CHash | undefined {
  return (digest.implementation.dispatch as { [backing]?: CHash })[backing];
}
