import { OwnedState } from '../bytes/owned-state.js';
import type { BlockCipher } from './block-cipher.js';

/** Takes the block at an offset through a cipher's rounds, in place. */
type Rounds = (schedule: Int32Array, bytes: Uint8Array, at: number) => void;

/** How a cipher uses its schedule. It decrypts with other rounds, or with an inverse of the schedule. */
interface CipherFunctions {
  readonly crypt: Rounds;
  readonly decrypt?: Rounds;
  /** Returns a new schedule that undoes the one given. */
  readonly invert?: (schedule: Int32Array) => Int32Array;
}

/** A cipher whose only state is its key schedule, which it owns. The inverse is made when first needed. */
export class ScheduledCipher extends OwnedState implements BlockCipher {
  private readonly functions: CipherFunctions;
  private readonly forward: Int32Array;
  private backward: Int32Array | undefined;

  constructor(schedule: Int32Array, functions: CipherFunctions) {
    super();
    this.functions = functions;
    this.forward = schedule;
  }

  encrypt(bytes: Uint8Array, at: number): void {
    this.functions.crypt(this.forward, bytes, at);
  }

  decrypt(bytes: Uint8Array, at: number): void {
    const { crypt, decrypt = crypt, invert } = this.functions;
    this.backward ??= invert?.(this.forward) ?? this.forward;
    decrypt(this.backward, bytes, at);
  }
}

/** A schedule's round keys of two words each, last first. */
export function reversePairs(schedule: Int32Array): Int32Array {
  return schedule.map((_, i) => schedule[(schedule.length - 1 - i) ^ 1]);
}
