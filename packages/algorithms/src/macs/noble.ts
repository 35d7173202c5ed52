import type { Hash } from '@noble/hashes/utils.js';
import type { MacState } from '@provender/core/provider';
import { NobleState } from '../digests/noble.js';
import { refuseLateParams } from './fixed-params.js';

/** A keyed noble hash in progress, as a MAC's state. */
export class NobleMac extends NobleState implements MacState {
  get size(): number {
    return this.hash.outputLen;
  }

  get blockSize(): number {
    return this.hash.blockLen;
  }

  setParams(changed: object): void {
    refuseLateParams(changed);
  }

  override clone(): NobleMac {
    return new NobleMac(this.hash.clone() as Hash<unknown>);
  }
}
