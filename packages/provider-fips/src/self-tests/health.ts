import { Digest, type LibCtx } from '@provender/core';
import { timingSafeEqual, wipe } from '@provender/core/provider';
import type { TestRunner } from './runner.js';

// The cutoffs of SP 800-90B, 4.4.1 and 4.4.2, for 6 bits of entropy a byte and one false alarm in 2^40.
const REPETITION_CUTOFF = 8;
const PROPORTION_CUTOFF = 35;
const WINDOW = 512;

/** SP 800-90B, 4.3. */
const STARTUP_SAMPLES = 1024;

/** Shorter draws may be equal by chance. */
const COMPARED_LENGTH = 16;

/** The continuous health tests on one source of entropy. A failure puts the module into its error state. */
export class HealthTests {
  readonly #runner: TestRunner;
  readonly #libctx: LibCtx;
  #last = -1;
  #repeats = 0;
  #reference = -1;
  #matches = 0;
  #position = 0;
  #earlierDraw: Uint8Array | undefined;

  constructor(runner: TestRunner, libctx: LibCtx) {
    this.#runner = runner;
    this.#libctx = libctx;
  }

  /** Tests a run of samples that is then thrown away. */
  startUp(source: (length: number) => Uint8Array): void {
    wipe(this.tested(source(STARTUP_SAMPLES)));
  }

  /** Returns the bytes if they pass, and otherwise throws. */
  tested(bytes: Uint8Array): Uint8Array {
    const digest = Digest.fetch(this.#libctx, 'SHA2-256');
    const test = { type: 'Continuous_RNG_Test', name: 'RNG', meaning: 'the source of entropy repeats itself' };
    this.#runner.run(test, (isCorrupt) => {
      const samples = isCorrupt ? new Uint8Array(REPETITION_CUTOFF) : bytes;
      return samples.every((sample) => this.#admits(sample)) && this.#isFresh(digest, bytes);
    });
    return bytes;
  }

  #admits(sample: number): boolean {
    this.#repeats = sample === this.#last ? this.#repeats + 1 : 1;
    this.#last = sample;
    if (this.#position === 0) [this.#reference, this.#matches] = [sample, 0];
    this.#position = (this.#position + 1) % WINDOW;
    if (sample === this.#reference) this.#matches++;
    return this.#repeats < REPETITION_CUTOFF && this.#matches < PROPORTION_CUTOFF;
  }

  /** The two counting tests miss a source that starts over at each call. Only a hash of the earlier draw is kept. */
  #isFresh(digest: Digest, bytes: Uint8Array): boolean {
    if (bytes.length < COMPARED_LENGTH) return true;
    const earlier = this.#earlierDraw;
    this.#earlierDraw = digest.digest(bytes.subarray(0, COMPARED_LENGTH));
    return !earlier || !timingSafeEqual(earlier, this.#earlierDraw);
  }
}
