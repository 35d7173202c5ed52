/** Mixes the bits of a word: the finaliser of MurmurHash3. */
function mix(word: number): number {
  let bits = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** The random choices for one input. They depend only on the seed and the index, so any one input can be reproduced. */
export class Random {
  readonly #key: number;
  #counter: number;

  constructor(seed: number, index: number) {
    this.#key = mix(mix(seed) + index);
    this.#counter = mix(~index);
  }

  /** Returns an integer from 0 up to, but not including, the bound. */
  below(bound: number): number {
    this.#counter = (this.#counter + 0x9e3779b9) | 0;
    return Math.floor((mix(mix(this.#counter) ^ this.#key) / 2 ** 32) * bound);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(length).map(() => this.below(256));
  }
}

/** A list for `pick` that has each choice as often as its weight says. */
export function weighted<T>(rows: readonly (readonly [weight: number, choice: T])[]): T[] {
  return rows.flatMap(([weight, choice]) => Array<T>(weight).fill(choice));
}
