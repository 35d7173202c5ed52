import { ProvenderError } from '@provender/core/provider';

/** Throws `ERR_KEY_LENGTH` unless a MAC's key has `min` to `max` bytes. */
export function requireKeyLength(name: string, key: Uint8Array, min: number, max: number): void {
  if (key.length >= min && key.length <= max) return;
  const allowed = min === max ? min : `${min} to ${max}`;
  throw new ProvenderError('ERR_KEY_LENGTH', `${name} takes a key of ${allowed} bytes, not ${key.length}.`);
}
