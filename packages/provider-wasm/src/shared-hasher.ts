import { type DigestState, wipe } from '@provender/core/provider';
import type { IHasher } from 'hash-wasm';

/** Where a hash in progress is kept while another one uses the instance. It is empty before the first input. */
interface Parked {
  state?: Uint8Array;
}

/**
 * One instance of hash-wasm, which holds one state, serving any number of contexts. A state is moved out only when
 * another one needs the instance, so a lone stream never pays for that.
 */
export class SharedHasher {
  readonly #hasher: IHasher;
  #current: Parked | undefined;

  constructor(hasher: IHasher) {
    this.#hasher = hasher;
  }

  digest(bytes: Uint8Array): Uint8Array {
    this.#vacate();
    return this.#hasher.init().update(bytes).digest('binary');
  }

  open(parked: Parked = {}): DigestState {
    return {
      update: (bytes) => void this.#enter(parked).update(bytes),
      final: () => {
        const hasher = this.#enter(parked);
        this.#current = undefined;
        return hasher.digest('binary');
      },
      clone: () => this.open({ state: this.#current === parked ? this.#hasher.save() : parked.state?.slice() }),
      destroy: () => {
        wipe(parked.state);
        if (this.#current !== parked) return;
        this.#current = undefined;
        this.#hasher.init();
      },
    };
  }

  #vacate(): void {
    if (this.#current) this.#current.state = this.#hasher.save();
    this.#current = undefined;
  }

  #enter(parked: Parked): IHasher {
    if (this.#current === parked) return this.#hasher;
    this.#vacate();
    if (parked.state) this.#hasher.load(parked.state);
    else this.#hasher.init();
    wipe(parked.state);
    parked.state = undefined;
    this.#current = parked;
    return this.#hasher;
  }
}
