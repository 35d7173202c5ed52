import { concatBytes, copyBytes, wipe } from '@provender/core/provider';
import { OwnedState } from './owned-state.js';

/** The input of a mode that needs all of it before it can give any output. */
export class Gathered extends OwnedState {
  private pieces: Uint8Array[] = [];

  /** Keeps a copy, and gives the output so far: none. */
  add(bytes: Uint8Array): Uint8Array {
    this.pieces.push(copyBytes(bytes));
    return new Uint8Array(0);
  }

  /** Runs a function on all that was added, and wipes that afterwards. */
  consume<T>(use: (whole: Uint8Array) => T): T {
    const whole = this.pieces.length === 1 ? this.pieces[0] : concatBytes(this.pieces);
    try {
      return use(whole);
    } finally {
      wipe(whole);
      this.destroy();
      this.pieces = [];
    }
  }
}
