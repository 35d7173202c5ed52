import type { Random } from './random.js';

/** A parser, and the way to make inputs for it. */
export interface Target {
  /** Makes one damaged input. */
  make(random: Random): Uint8Array;
  /** Parses an input, and uses the result. It may throw only a `ProvenderError`. */
  feed(input: Uint8Array, random: Random): void;
}

/** Makes a target's samples from a seed. Files go in the folder, which is removed afterwards. */
export type Prepare = (seed: number, folder: string) => Target;

/** Returns a damaged copy of some bytes. */
export type Mutation = (bytes: Uint8Array, random: Random) => Uint8Array;

/**
 * For a file of `count` nested layers. Returns a function to call on each layer from the inside out, which damages just
 * one. The lengths, ciphers and MACs around that layer stay valid, so the damage reaches its parser.
 */
export function oneLayerOf(count: number, random: Random): (bytes: Uint8Array, mutation: Mutation) => Uint8Array {
  let left = random.below(count);
  return (bytes, mutation) => (left-- === 0 ? mutation(bytes, random) : bytes);
}
