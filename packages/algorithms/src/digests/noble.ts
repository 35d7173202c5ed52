import type { CHash, Hash } from '@noble/hashes/utils.js';
import type { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  type DigestSpec,
  type DigestState,
  defineDigest,
  type Schema,
} from '@provender/core/provider';

const backing = Symbol('noble hash');

/** A noble hash in progress, as a digest's state. */
export class NobleState implements DigestState {
  protected readonly hash: Hash<unknown>;
  readonly #size: number | undefined;

  /** With a `size`, the output is cut to it. */
  constructor(hash: Hash<unknown>, size?: number) {
    this.hash = hash;
    this.#size = size;
  }

  update(bytes: Uint8Array): void {
    this.hash.update(bytes);
  }

  final(): Uint8Array {
    const output = this.hash.digest();
    return this.#size === undefined ? output : output.slice(0, this.#size);
  }

  clone(): NobleState {
    return new NobleState(this.hash.clone() as Hash<unknown>, this.#size);
  }

  destroy(): void {
    this.hash.destroy();
  }
}

/** A digest of fixed length that noble implements. `extras` add to the definition, or replace parts of it. */
export function nobleDigest<S extends Schema>(
  names: readonly string[],
  hash: CHash,
  extras?: Partial<DigestSpec<S>>,
): AlgorithmDefinition {
  const definition = defineDigest<S>({
    names,
    size: hash.outputLen,
    blockSize: hash.blockLen,
    create: () => new NobleState(hash.create()),
    digest: (bytes) => hash(bytes),
    ...extras,
  });
  return { ...definition, table: () => Object.assign(definition.table(), { [backing]: hash }) };
}

/**
 * The noble function behind a fetched digest, if it is one of ours. The mark is on the dispatch table, so a provider
 * that wraps the table to add its own checks is never bypassed.
 */
export function nobleHashOf(digest: Digest): CHash | undefined {
  return (digest.implementation.dispatch as { [backing]?: CHash })[backing];
}
