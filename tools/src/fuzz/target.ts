import type { Random } from './random.js';

/** A parser, and the way to make inputs for it. */
export interface Target {
  /** Makes one damaged input. */
  make(random: Random): Uint8Array;
  /** Parses it, and uses the result. It may throw a `ProvenderError`, and nothing else. */
  feed(input: Uint8Array, random: Random): void;
}

/** Makes a target's samples from a seed. Files go in the folder, which is removed afterwards. */
export type Prepare = (seed: number, folder: string) => Target;

/** Gives a damaged copy. */
export type Mutation = (bytes: Uint8Array, random: Random) => Uint8Array;

/**
 * For a file that is built from the inside out, in `count` layers. The function that this gives is called on each in
 * turn, and damages one. The lengths, ciphers and MACs around that are then sound, so the damage reaches its parser.
 */
export function oneLayerOf(count: number, random: Random): (bytes: Uint8Array, mutation: Mutation) => Uint8Array {
  let left = random.below(count);
  return (bytes, mutation) => (left-- === 0 ? mutation(bytes, random) : bytes);
}
