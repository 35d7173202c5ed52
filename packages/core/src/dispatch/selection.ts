import { wrongArgument } from '../errors/arguments.js';
import { Select } from './key-manager.js';
import type { KeyPart } from './object.js';

/**
 * Which parts of a key are meant: bits from `Select`, or a word. Each word includes what it needs to make sense, so
 * `private` is the whole key, as `EVP_PKEY_KEYPAIR` is, and `public` includes the parameters.
 */
export type Selection = 'private' | 'keypair' | 'public' | 'parameters' | 'all' | number;

export function selectionBits(selection: Selection): number {
  if (typeof selection === 'number') return selection;
  if (selection === 'private' || selection === 'keypair' || selection === 'all') return Select.all;
  if (selection === 'public') return Select.publicKey | Select.allParameters;
  if (selection === 'parameters') return Select.allParameters;
  throw wrongArgument('a selection', '"private", "public", "parameters" or bits from Select', selection);
}

/** The largest part of a key that a selection includes. */
export function partOf(selection: number): KeyPart {
  return selection & Select.privateKey ? 'private' : selection & Select.publicKey ? 'public' : 'parameters';
}
