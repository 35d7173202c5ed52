import type { DecodeSession } from '@provender/core/provider';
import type { Fetching } from '../fetching.js';

/** What reading one encrypted file needs. */
export interface Unlocking extends Fetching {
  /** Adds to the work that the file asks for, and throws if that passes the limit. */
  spend(limit: 'kdfIterations' | 'kdfMemory', amount: number): void;
  /** The caller's passphrase, which is not ours to wipe. */
  passphrase(): Uint8Array;
}

/** `info` says what the passphrase protects. */
export function unlockingOf(session: DecodeSession, info: string): Unlocking {
  const { libctx, query } = session;
  return {
    libctx,
    query,
    spend: (limit, amount) => session.spend(limit, amount),
    passphrase: () => session.passphrase(info),
  };
}
