import type { Answers, Schema } from '@provender/core/provider';
import type { OwnedState } from './owned-state.js';

/** How many of a counter block's last bytes count: all 16 in CTR and CCM, and 4 in GCM. */
export type CounterWidth = 16 | 4;

/** A keyed permutation of blocks: all that a mode needs. It does not keep the array that its key came in. */
export interface BlockCipher extends OwnedState {
  /** Encrypts the block at an offset, in place. */
  encrypt(bytes: Uint8Array, at: number): void;
  /** Decrypts the block at an offset, in place. */
  decrypt(bytes: Uint8Array, at: number): void;
  /** A faster way through whole blocks in CTR mode. It advances the counter. */
  ctr?(counter: Uint8Array, width: CounterWidth, input: Uint8Array, output: Uint8Array): void;
  /** A faster way through many whole blocks in CBC mode, in place. */
  cbc?(encrypting: boolean, iv: Uint8Array, blocks: Uint8Array): void;
  /** The values in force of its algorithm's `params`. */
  getParams?(): Answers;
}

/** The params that shape a key schedule: RC2's effective key size and RC5's rounds. */
export interface ScheduleParams {
  readonly keybits?: number;
  readonly rounds?: number;
}

/** A block cipher before it has a key or a mode. Lengths are in bytes. */
export interface BlockAlgorithm {
  readonly blockSize: 8 | 16;
  readonly keyLength: number;
  readonly keyLengths?: readonly [min: number, max: number];
  readonly params?: Schema;
  create(key: Uint8Array, params: ScheduleParams): BlockCipher;
}
