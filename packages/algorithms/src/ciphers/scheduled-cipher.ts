import type { BlockCipher } from './block-cipher.js';
import { OwnedState } from './owned-state.js';

/** A cipher that decrypts by running its encryption with another key schedule. */
export interface Rounds {
  /** Takes the block at an offset through the rounds, in place. */
  readonly crypt: (schedule: Int32Array, bytes: Uint8Array, at: number) => void;
  /** A new schedule that undoes the one given. */
  readonly invert: (schedule: Int32Array) => Int32Array;
}

/** Such a cipher with its schedule, which it owns. The inverse is made when first needed. */
export class ScheduledCipher extends OwnedState implements BlockCipher {
  private readonly crypt: Rounds['crypt'];
  private readonly invert: Rounds['invert'];
  private readonly forward: Int32Array;
  private backward: Int32Array | undefined;

  constructor(schedule: Int32Array, { crypt, invert }: Rounds) {
    super();
    this.crypt = crypt;
    this.invert = invert;
    this.forward = schedule;
  }

  encrypt(bytes: Uint8Array, at: number): void {
    this.crypt(this.forward, bytes, at);
  }

  decrypt(bytes: Uint8Array, at: number): void {
    this.backward ??= this.invert(this.forward);
    this.crypt(this.backward, bytes, at);
  }
}

/** A schedule's round keys of two words each, last first. */
export function reversePairs(schedule: Int32Array): Int32Array {
  return schedule.map((_, i) => schedule[(schedule.length - 1 - i) ^ 1]);
}
