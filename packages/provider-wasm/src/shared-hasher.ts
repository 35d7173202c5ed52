import { wipe } from '@provender/core/provider';
import type { DigestPrimitives, HashState } from '@provender/rules/digests';
import type { IHasher } from 'hash-wasm';

/** Where a hash in progress is kept while another one uses the instance. It is empty before the first input. */
interface Saved {
  state?: Uint8Array;
}

/**
 * One instance of hash-wasm, which holds one state, serving any number of contexts. A state is moved out only when
 * another one needs the instance, so a single stream is never copied.
 */
export class SharedHasher implements DigestPrimitives {
  readonly #hasher: IHasher;
  #current: Saved | undefined;

  constructor(hasher: IHasher) {
    this.#hasher = hasher;
  }

  digest(bytes: Uint8Array): Uint8Array {
    this.#saveCurrent();
    return this.#hasher.init().update(bytes).digest('binary');
  }

  create(saved: Saved = {}): HashState {
    return {
      update: (bytes) => void this.#load(saved).update(bytes),
      final: () => {
        const hasher = this.#load(saved);
        this.#current = undefined;
        return hasher.digest('binary');
      },
      clone: () => this.create({ state: this.#current === saved ? this.#hasher.save() : saved.state?.slice() }),
      destroy: () => {
        wipe(saved.state);
        if (this.#current !== saved) return;
        this.#current = undefined;
        this.#hasher.init();
      },
    };
  }

  #saveCurrent(): void {
    if (this.#current) this.#current.state = this.#hasher.save();
    this.#current = undefined;
  }

  #load(saved: Saved): IHasher {
    if (this.#current === saved) return this.#hasher;
    this.#saveCurrent();
    if (saved.state) this.#hasher.load(saved.state);
    else this.#hasher.init();
    wipe(saved.state);
    saved.state = undefined;
    this.#current = saved;
    return this.#hasher;
  }
}
