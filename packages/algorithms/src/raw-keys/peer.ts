import { ProvenderError } from '@provender/core/provider';

/** The other side's key in an exchange, or `ERR_BAD_STATE`. */
export function requirePeer<K>(peer: K | undefined): K {
  if (peer !== undefined) return peer;
  throw new ProvenderError('ERR_BAD_STATE', "cannot derive a secret without the peer's public key.");
}

/** Refuses the other side's KEM ciphertext if its length is wrong. */
export function requireCiphertext(algorithm: string, ciphertext: Uint8Array, length: number): void {
  if (ciphertext.length === length) return;
  const message = `a ciphertext for this ${algorithm} key has ${length} bytes, not ${ciphertext.length}.`;
  throw new ProvenderError('ERR_DATA_LENGTH', message);
}
