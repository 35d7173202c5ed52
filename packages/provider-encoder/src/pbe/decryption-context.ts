import type { DecodeSession } from '@provender/core/provider';
import type { Fetching } from '../fetching.js';

/** The algorithms, the limits and the passphrase with which one file is decrypted. */
export interface DecryptionContext extends Fetching {
  /** Adds to the work that the file asks for, and throws if that passes the limit. */
  spend(limit: 'kdfIterations' | 'kdfMemory' | 'keyWork', amount: number): void;
  /** Returns the caller's passphrase. Do not wipe it. */
  passphrase(): Uint8Array;
}

/** Returns the context for a decoder's session. `info` says what the passphrase protects. */
export function decryptionContextOf(session: DecodeSession, info: string): DecryptionContext {
  const { libctx, query } = session;
  return {
    libctx,
    query,
    spend: session.spend.bind(session),
    passphrase: () => session.passphrase(info),
  };
}
